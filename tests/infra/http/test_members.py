"""What a member's token can reach, by every route that the OpenAPI document lists."""

import re

import pytest

from infra.access import tokens
from projections.catalogue import all_tables
from tests.infra.http.site import Site, messages, problem

# No two figures share their first digits, so that another's can be spotted in any spelling.
CONTRIBUTIONS = {"ALDER": "411111100", "BIRCH": "252525200", "CEDAR": "173737300"}
BIDS = {"ALDER": "-8181818", "BIRCH": "-6464646", "CEDAR": "-9292929"}
AUCTION = {"default": "D1", "auction": "A1"}
ABOUT_A_MEMBER = ("bids", "calls", "deadlines", "documents", "statement")
FOR_MEMBERS = {
    "GET /api/ballots/{member}",
    "GET /api/calls",
    "GET /api/commands",
    "GET /api/contribution-reports/{member}",
    "GET /api/contributions/{member}",
    "GET /api/deadlines",
    "GET /api/documents",
    "GET /api/documents/{reference}",
    "GET /api/explanations/{member}",
    "GET /api/exposures/{member}",
    "GET /api/feed",
    *(f"GET /api/lists/{name}" for name in ("members", *ABOUT_A_MEMBER)),
    "GET /api/members",
    "GET /api/members/{member}",
    "GET /api/point",
    "GET /api/session",
    "GET /api/statements/{member}",
    "GET /health",
    "POST /api/commands",
}


def open_auction(site):
    house = site.house
    house.join("swapclear", **CONTRIBUTIONS, DAMSON="135791300")
    house.default("DAMSON")
    stakes = {
        member: {"aip_ratio": ratio} for member, ratio in zip(BIDS, (".5", ".3", ".2"), strict=True)
    }
    house.do("open_auction", **AUCTION, service="swapclear", participants=stakes)
    return house


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    """A whole default, with bids, a loss to members and a call."""
    site = Site(tmp_path_factory.mktemp("members") / "site.db")
    house = open_auction(site)
    # A member is shown the Defaulter's resources as one total, which must not be one figure alone.
    house.do("record_margin_cover", default="D1", service="swapclear", amount="24680000")
    for member, price in BIDS.items():
        house.do("submit_bid", **AUCTION, member=member, price=price)
    house.do("close_auction", **AUCTION, winner="BIRCH", loss="700000000")
    house.attribute()
    house.do("call_unfunded", default="D1", service="swapclear")
    yield site
    site.close()


def routes(site):
    paths = site.client().get("/openapi.json").json()["paths"]
    return [(method.upper(), path) for path, methods in paths.items() for method in methods]


def status(client, method, path, member):
    names = {"member": member, "default": "D1", "table": next(iter(all_tables())), "position": "1"}
    url = re.sub(r"{(\w+)}", lambda name: names.get(name[1], "x"), path)
    if path.removeprefix("/api/lists/") in ABOUT_A_MEMBER:
        url += f"?member={member}"
    with client.stream(method, url, json={} if method == "POST" else None) as response:
        return response.status_code


def test_a_route_is_shut_to_members_unless_it_is_listed_here(played):
    cedar = played.person("carol", "member", member="CEDAR")
    reached = {f"{m} {p}" for m, p in routes(played) if status(cedar, m, p, "CEDAR") != 403}
    assert reached == FOR_MEMBERS


def test_only_health_answers_without_a_credential(played):
    played.token("audrey", "auditor")
    nobody = played.client()
    assert [p for m, p in routes(played) if status(nobody, m, p, "CEDAR") != 401] == ["/health"]


def test_a_member_cannot_tell_another_member_from_no_member(played):
    cedar = played.person("carol", "member", member="CEDAR")
    asked = [path for _, path in routes(played) if "{member}" in path]
    asked += [f"/api/{route}?member={{member}}" for route in ("calls", "deadlines", "documents")]
    asked += [f"/api/lists/{name}?member={{member}}" for name in ABOUT_A_MEMBER]
    for path in asked:
        other, nobody = (cedar.get(path.format(member=name)) for name in ("ALDER", "ALDRE"))
        assert problem(other, 403, "not_allowed") == problem(nobody, 403, "not_allowed")


def everything(client, member, **point):
    """All the text that the routes open to members will give about one member."""
    paths = [x[4:].replace("{member}", member) for x in FOR_MEMBERS if x.startswith("GET /api")]
    paths = [path for path in paths if "{" not in path and not path.endswith(("feed", "commands"))]
    paths += [f"/api/documents/{x['reference']}" for x in client.read("documents", **point)]
    queries = {f"/api/lists/{name}": {"member": member, "limit": 1000} for name in ABOUT_A_MEMBER}
    queries["/api/lists/statement"]["service"] = "swapclear"
    answers = [client.get(path, params=point | queries.get(path, {})) for path in paths]
    assert all(each.status_code == 200 for each in answers if each.url.path in queries)
    return "\n".join(each.text for each in answers).replace(",", "")


def test_nothing_that_a_member_reads_at_any_point_holds_anothers_figure(played):
    secrets = {"ALDER", "BIRCH", "135791300", "24680000"}
    for member in ("ALDER", "BIRCH"):
        state = played.house.state()
        holding = state["services"]["swapclear"]["members"][member]
        borne = state["defaults"]["D1"]["funds"]["rates"]["borne"][member]
        figures = (*holding.values(), borne, BIDS[member])
        secrets |= {each.lstrip("-") for each in figures if each != "0.00"}
    cedar = played.person("carol", "member", member="CEDAR")
    audrey = played.person("audrey", "auditor")
    # The same search finds them all for staff, so it is a search that can fail.
    for_staff = "".join(everything(audrey, member) for member in ("ALDER", "BIRCH", "DAMSON"))
    assert {each for each in secrets if each not in for_staff} == set()
    head = cedar.read("point")["head"]
    for point in ({}, *({"position": each} for each in range(head, 8, -5))):
        seen = everything(cedar, "CEDAR", **point)
        assert {each for each in secrets if each in seen} == set(), point
    assert CONTRIBUTIONS["CEDAR"] in everything(cedar, "CEDAR")


def test_a_member_cannot_open_anothers_document(played):
    cedar = played.person("carol", "member", member="CEDAR")
    own = {each["reference"] for each in cedar.read("documents")}
    others = {x["reference"] for x in played.person("a", "auditor").read("documents")} - own
    assert own and others
    for reference in others:
        problem(cedar.get(f"/api/documents/{reference}"), 404, "not_found")


def test_a_members_feed_says_only_that_the_log_has_grown_and_ends_with_its_token(site):
    house = open_auction(site)
    cedar = site.person("carol", "member", member="CEDAR")
    with cedar.stream("GET", "/api/feed", params={"after": 0}) as response:
        feed, head = filter(None, messages(response)), house.state()["position"]
        assert next(feed) == {
            "id": str(head),
            "event": "position",
            "data": f'{{"position":{head}}}',
        }
        tokens.revoke(site.system.store, "carol")
        house.do("submit_bid", **AUCTION, member="ALDER", price=1)
        assert list(feed) == []


def test_a_member_bids_for_itself_alone_and_staff_cannot_read_the_bid(site):
    house = open_auction(site)
    cedar = site.person("carol", "member", member="CEDAR")
    bid = {"type": "submit_bid", **AUCTION, "member": "CEDAR", "price": BIDS["CEDAR"]}
    for change in ({"member": "ALDER"}, {"affiliates": ["ALDER"]}, {"at": "2199-01-01"}):
        problem(cedar.give(**bid | change), 403, "not_allowed")
    problem(cedar.give("settle_calls", service="swapclear"), 403, "not_allowed")
    problem(cedar.upload(bid, "a.csv", b""), 403, "not_allowed")
    house.do("settle_calls", id="c1", service="swapclear")
    assert [cedar.give(**bid, id="c1").json()["status"] for _ in "12"] == ["accepted", "duplicate"]

    audrey = site.person("audrey", "auditor")
    paths = ["state", "defaults/D1", "events", "diff", "explanations/CEDAR"]
    seen = "".join(str(audrey.read(x)) for x in (*paths, *(f"tables/{x}" for x in all_tables())))
    assert "bid_submitted" in seen
    assert "9292929" not in seen and "carol" not in seen
    close = {"type": "close_auction", **AUCTION, "winner": "CEDAR", "loss": 1}
    problem(audrey.post("/api/what-if", json={"commands": [close]}), 403, "not_allowed")
    olive = site.person("olive", "operator")
    problem(olive.give("propose", proposal="P", command=close), 409, "approval_not_needed")
