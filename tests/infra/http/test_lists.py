"""The lists behind the console's tables, the log's filters, and the recorded look at bids."""

import pytest

from tests.conftest import ROOT
from tests.house import M
from tests.infra.http.site import problem
from tests.own_rulebook import own_rulebook

AUCTION = {"default": "D1", "auction": "A1"}


@pytest.fixture
def audrey(site):
    return site.with_default().person("audrey", "auditor")


def column(page, name):
    return [row[name] for row in page["rows"]]


def test_a_list_is_sorted_searched_and_paged_with_the_totals_of_what_matches(audrey):
    def bearers(**query):
        return audrey.read("lists/bearers", default="D1", fund="rates", **query)

    assert column(bearers(sort="borne"), "member") == ["CEDAR", "BIRCH", "ALDER"]
    page = bearers(sort="-member", offset=2, limit=2)
    assert (column(page, "member"), page["count"]) == (["ALDER"], 3)
    assert (page["totals"]["borne"], page["used"]) == ("800000000.00", ["member", "borne"])
    assert bearers(search="birch 250,000")["totals"]["borne"] == "250000000.00"
    assert bearers(search="birch 150,000")["count"] == 0
    assert column(bearers(offset=90, limit=2), "member") == ["CEDAR"]
    assert bearers(as_of="2025-06-10")["rows"] == []


def test_amounts_in_several_currencies_are_not_added_up(site):
    for service in ("swapclear", "forexclear"):
        site.house.do("admit_member", member="ALDER", services=[service])
        site.house.do("set_contribution", service=service, member="ALDER", amount=5 * M)
    anyone = site.client()
    assert anyone.read("lists/calls")["totals"] == {}
    assert anyone.read("lists/calls", search="usd")["totals"]["outstanding"] == "5000000.00"


@pytest.mark.parametrize(
    ("query", "status", "code"),
    [
        ({"sort": "__class__"}, 400, "malformed"),
        ({"limit": 1001}, 400, "malformed"),
        ({"offset": -1}, 400, "malformed"),
        ({"serach": "x"}, 400, "malformed"),
        ({"default": "D2"}, 404, "not_found"),
        ({"default": "\x00"}, 404, "not_found"),
    ],
)
def test_a_bad_question_is_named(audrey, query, status, code):
    problem(audrey.get("/api/lists/losses", params={"default": "D1"} | query), status, code)


def test_every_list_can_be_searched_and_sorted_by_each_of_its_fields(site):
    assert site.house.backstop.run(ROOT / "examples" / "whole-default.yaml").ok
    anyone = site.client()
    known = {"default": "D1", "fund": "forexclear", "service": "swapclear", "member": "ALDER"}
    known |= {"auction": "SECOND", "from_position": 1}
    empty = set()
    for path, methods in anyone.get("/openapi.json").json()["paths"].items():
        names = {x["name"]: x["required"] for x in methods.get("get", {}).get("parameters", ())}
        if "sort" in names:
            query = {name: known[name] for name, required in names.items() if required}
            query |= {"as_of": "2025-06-12"} if path.endswith(("calls", "deadlines")) else {}
            path = path.removeprefix("/api/")
            page = anyone.read(path, **query)
            empty |= set() if page["rows"] else {path}
            for field in page["rows"][0] if page["rows"] else ():
                assert anyone.read(path, **query, sort=f"-{field}")["count"] == page["count"]
            assert anyone.read(path, **query, search="no such words")["count"] == 0
    assert empty == {"lists/proposals"}


@pytest.fixture
def bidding(site):
    house = site.with_members().house
    house.default("DAMSON", at="2025-06-10")
    stakes = {member: {"aip_ratio": "0.5"} for member in ("ALDER", "BIRCH", "CEDAR")}
    house.do(
        "open_auction", **AUCTION, service="swapclear", participants=stakes, reserve_price=-700
    )
    for member, price in (("CEDAR", -717171), ("BIRCH", -646), ("ALDER", -646)):
        house.do("submit_bid", **AUCTION, member=member, price=price, by=f"{member.lower()}-desk")
    return house


def test_only_an_operator_sees_the_bids_and_each_look_is_recorded(site, bidding):
    for role in ("auditor", "approver"):
        problem(site.person(role, role).post("/api/bid-views", json=AUCTION), 403, "not_allowed")
    olive = site.person("olive", "operator")
    problem(olive.post("/api/bid-views", json=AUCTION | {"auction": "A2"}), 409, "unknown_auction")
    assert bidding.events("bids_viewed") == []
    shown = olive.post("/api/bid-views", json=AUCTION).json()
    assert [(x["member"], x["meets_reserve"]) for x in shown["bids"]] == [
        ("BIRCH", True),
        ("ALDER", True),
        ("CEDAR", False),
    ]
    look = olive.read(f"events/{shown['position']}")
    assert (look["type"], look["commandby"]) == ("backstop.bids_viewed.v1", "olive")
    # The look is dated now, and holds up no step that is dated earlier.
    bidding.do("close_auction", **AUCTION, winner="BIRCH", loss=646)
    problem(olive.post("/api/bid-views", json=AUCTION), 409, "auction_closed")


CLOSE = {"type": "close_auction", **AUCTION, "winner": "BIRCH", "loss": 646}
MISSED = {"type": "correct", "reason": "Missed", "insert": [CLOSE | {"at": "2025-06-11"}]}


def lookers(house):
    return [x["commandby"] for x in house.backstop.events() if "bids_viewed" in x["type"]]


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("previews", CLOSE),
        ("what-if", {"commands": [CLOSE]}),
        ("what-if?as_of=2025-06-30", {"commands": [CLOSE]}),
        ("what-if", {"commands": [MISSED]}),
    ],
)
def test_a_trial_that_shows_the_bids_is_a_recorded_look(site, bidding, route, body):
    assert "717171" in site.person("olive", "operator").post(f"/api/{route}", json=body).text
    assert lookers(bidding) == ["olive"]


def test_a_look_is_recorded_though_the_default_has_a_step_dated_ahead(site, bidding):
    bidding.do("submit_bid", **AUCTION, member="ALDER", price=-647, at="2099-01-05")
    bidding.do("set_strict", required=True)
    olive, close = site.person("olive", "operator"), CLOSE | {"at": "2099-01-06"}
    for _ in range(2):
        assert "717171" in olive.post("/api/previews", json=close).text
    assert lookers(bidding) == ["olive", "olive"]


def test_a_trial_that_shows_no_sealed_bid_writes_nothing(site, bidding):
    olive, other = site.person("olive", "operator"), {"type": "fail_auction", **AUCTION}

    def tried(route, body):
        head = site.backend.head()
        status = olive.post(f"/api/{route}", json=body).status_code
        return status, site.backend.head() - head

    assert tried("previews", other) == tried("previews", MISSED) == (200, 0)
    assert tried("previews", CLOSE | {"winner": "DAMSON"}) == (409, 0)
    assert tried("what-if", {"commands": [other, CLOSE]}) == (200, 0)
    assert olive.give(**CLOSE).status_code == 201
    assert tried("what-if", {"commands": [other]}) == (200, 0)


@pytest.mark.parametrize("step", [CLOSE, MISSED])
def test_a_look_leaves_previewed_figures_good(site, bidding, step):
    olive = site.person("olive", "operator")
    figures = olive.post("/api/previews", json=step).json()["figures"]
    olive.post("/api/what-if", json={"commands": [CLOSE]})
    assert lookers(bidding)
    assert olive.give(**step, expected_figures=figures).status_code == 201


def test_a_proposal_shows_no_bid_and_outlasts_a_look(site, bidding):
    olive, arthur = site.person("olive", "operator"), site.person("arthur", "approver")
    bidding.do("set_four_eyes", required=True)
    assert olive.give("propose", proposal="P1", command=MISSED).status_code == 201
    olive.post("/api/previews", json=CLOSE)
    shown = arthur.read("proposals/P1", whole=True)
    assert (lookers(bidding), shown["lapsed"], "717171" in str(shown)) == (["olive"], None, False)
    approval = arthur.give("approve", proposal="P1", figures=shown["proposal"]["figures"])
    assert approval.status_code == 201


def test_no_list_tells_of_a_sealed_bid_but_to_the_bidder_or_once_it_is_won(site, bidding):
    audrey, cedar = site.person("audrey", "auditor"), site.person("c", "member", member="CEDAR")

    def told(**point):
        asked = [
            ("lists/bids", {"member": "CEDAR"}),
            ("lists/participants", AUCTION),
            ("lists/timeline", {"default": "D1"}),
            ("lists/deadlines", {}),
            ("lists/events", {}),
            ("auction", AUCTION),
        ]
        text = "".join(str(audrey.read(path, **query, **point)) for path, query in asked)
        found = [
            audrey.read("lists/timeline", default="D1", search="cedar-desk", **point)["rows"],
            audrey.read("lists/events", person="cedar-desk", **point)["entries"],
            audrey.read("lists/events", member="CEDAR", type="bid_submitted", **point)["entries"],
        ]
        return {"717171" in text, "cedar-desk" in text, *map(bool, found)}

    sealed_at = audrey.read("point")["position"]
    assert told() == {False}
    assert column(cedar.read("lists/bids", member="CEDAR"), "price") == ["-717171.00"]
    bidding.do("close_auction", **AUCTION, winner="BIRCH", loss=646)
    assert told() == {True}
    assert told(position=sealed_at) == {False}


def test_the_log_is_filtered_by_whole_names_and_read_back_a_page_at_a_time(site):
    site.house.join("equities", A=1, AB=2)
    site.house.do("set_contribution", service="equities", member="A", amount=3, by="Olive Oak")
    anyone = site.client()

    def types(**query):
        return [x["type"].split(".")[1] for x in anyone.read("lists/events", **query)["entries"]]

    assert types(member="A", type="Member admitted") == ["member_admitted"]
    assert types(person="olive") == ["contribution_set"]
    assert types(default="D1") == []
    seen, until = [], {}
    while until is not None:
        page = anyone.read("lists/events", limit=4, **until)
        seen += [each["position"] for each in page["entries"]]
        until = page["older"] and {"until": page["older"]}
    assert seen == list(range(site.house.state()["position"], 0, -1))


def test_the_preview_of_a_correction_that_closes_an_auction_shows_no_bid(site, bidding):
    olive = site.person("olive", "operator")
    close = {"type": "close_auction", "at": "2025-06-11", **AUCTION, "winner": "BIRCH", "loss": 1}
    correction = {"type": "correct", "reason": "Missed", "insert": [close]}
    assert "717171" in olive.post("/api/previews", json=close).text
    preview = olive.post("/api/previews", json=correction)
    assert preview.status_code == 200 and "717171" not in preview.text


def test_another_houses_pools_are_shown_in_its_own_order(site):
    """150 - DAMSON's 20 - the first pool's 30 leaves 100, shared by 300 and the second's 100."""
    tiers = ([{"pool": "first"}], [{"pot": "funded"}, {"pool": "second"}])
    site.house.do("adopt_rulebook", rulebook=own_rulebook(tiers))
    site.house.join("listed", ALDER=300, DAMSON=20)
    for pool, amount in (("first", 30), ("second", 100)):
        site.house.do("set_pool", pool=pool, currency="EUR", amount=amount)
    site.house.default("DAMSON")
    site.house.lose("listed", 150)
    anyone = site.client()
    (fund,) = anyone.read("overviews/D1")["funds"]
    assert [(x["label"], x["amount"]) for x in fund["layers"]] == [
        ("Defaulter's contribution", "20.00"),
        ("First", "30.00"),
        ("Members' funded contributions", "75.00"),
        ("Second", "25.00"),
    ]
    assert anyone.read("funds")[0]["pools"] == {"first": "0.00", "second": "75.00"}
