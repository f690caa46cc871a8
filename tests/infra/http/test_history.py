"""Finding a command, previewing its correction and making it, over HTTP."""

import pytest

from tests.house import M
from tests.infra.http.site import problem


def test_a_correction_is_previewed_made_and_listed(site):
    olive = site.with_default().person("olive", "operator")
    [loss] = olive.read("history", type="record_loss")["commands"]
    meant = {name: x for name, x in loss["command"].items() if name != "at"} | {"amount": 1380 * M}
    fix = {"type": "correct", "reason": "Mistyped", "replace": {loss["id"]: meant}}
    preview = olive.post("/api/previews", json=fix).json()
    alder = next(x for x in preview["correction"]["members"] if x["member"] == "ALDER")
    borne = next(x for x in alder["figures"] if x["figure"] == "borne")
    # Half of 1,380 - 740. The fall is then 84%, so its call is 336 where it was 400.
    assert (borne["before"], borne["after"]) == ("400000000.00", "320000000.00")
    assert (alder["falls_due"], preview["step"]) == ("-64000000.00", "a correction")

    assert olive.give(**fix, expected_figures=preview["figures"]).status_code == 201
    made = olive.read("history", limit=1)["commands"][0]
    detail = olive.read(f"history/{made['id']}")
    assert detail["members"] == preview["correction"]["members"]
    assert [(x["id"], x["corrections"][0]["by"]) for x in detail["changed"]] == [
        (loss["id"], "olive")
    ]


def test_the_pages_hold_every_command_once(site):
    auditor = site.with_default().person("ada", "auditor")
    page, ids = auditor.read("history", limit=4), []
    while ids.extend(x["id"] for x in page["commands"]) or page["older"]:
        page = auditor.read("history", limit=4, until=page["older"])
    assert ids[::-1] == [each["id"] for each in site.house.backstop.history()]


def test_a_member_neither_reads_the_history_nor_corrects_it(site):
    member = site.with_default().person("alder", "member", member="ALDER")
    problem(member.get("/api/history"), 403, "not_allowed")
    problem(member.give("correct", reason="x", void=["any"]), 403, "not_allowed")


def test_only_an_operator_is_told_the_id_of_a_bid(site):
    house = site.with_default().house
    auction = {"default": "D1", "auction": "A1"}
    house.do(
        "open_auction", **auction, service="swapclear", participants={"ALDER": {"aip_ratio": 1}}
    )
    house.do("submit_bid", **auction, member="ALDER", price=-5, id="a-digest")
    house.do("correct", reason="x", void=["a-digest"], id="fix")
    auditor, operator = site.person("ada", "auditor"), site.person("olive", "operator")
    assert "a-digest" in str(operator.read("history"))
    assert "a-digest" not in str([auditor.read("history"), auditor.read("history/fix")])


@pytest.mark.parametrize(("route", "rows"), [("history", "commands"), ("lists/events", "entries")])
@pytest.mark.parametrize("searched", [3, 1000])
def test_oldest_first_is_the_same_list_turned_round(site, monkeypatch, route, rows, searched):
    auditor = site.with_default().person("ada", "auditor")
    missed = {"type": "set_capped_amount", "at": "2025-06-09", "fund": "rates", "amount": 41 * M}
    site.house.do("correct", reason="Missed", insert=[missed])
    queries = [{}, {"member": "DAMSON"}, {"position": 9}]
    expected = [auditor.read(route, limit=200, **query)[rows][::-1] for query in queries]
    for module in ("infra.http.routes.history", "enquiries.log_search"):
        monkeypatch.setattr(f"{module}.MAX_SEARCHED", searched)
    for query, listed in zip(queries, expected, strict=True):
        after, seen = 0, []
        while after is not None:
            page = auditor.read(route, limit=2, after=after, **query)
            seen, after = seen + page[rows], page["newer"]
        assert seen == listed != []
    assert auditor.read(route, after=10_000)[rows] == []
    problem(auditor.get(f"/api/{route}?after=0&until=5"), 400, "malformed")
