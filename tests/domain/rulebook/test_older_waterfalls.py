"""What the older editions do differently, and the refusals that their cases cannot show."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

from infra.files.rulebooks import editions
from tests.house import M

ROOT = Path(__file__).parents[3]


def capped(house):
    return {name: fund["capped_amount"] for name, fund in house.state()["funds"].items()}


def test_the_shared_capped_amount_shows_in_each_funds_currency(under):
    assert capped(under("2012-05")) == {
        "forexclear": "30000000.00",
        "general": "20000000.00",
        "swapclear": "20000000.00",
    }


def test_one_default_has_one_capped_amount_and_the_next_has_its_own(under):
    house = under("2013")
    house.join("swapclear", ALDER=500 * M, DAMSON=10 * M, ELM=10 * M)
    house.join("equities", ALDER=50 * M, DAMSON=0)
    house.default("DAMSON")
    house.lose("swapclear", 25 * M)
    assert capped(house)["equities"] == "5000000.00"
    house.lose("equities", 12 * M)
    # The 20 million now goes 15 to 12, as it would if both losses had come together.
    assert house.waterfall("equities")["applied"]["capped_amount"] == Decimal("8888888.89")
    assert house.waterfall("swapclear")["applied"]["capped_amount"] == Decimal("11111111.11")

    house.default("ELM", "D2")
    house.lose("swapclear", 50 * M, "D2")
    assert house.waterfall("swapclear", "D2")["applied"]["capped_amount"] == 20 * M


def test_setting_it_through_any_fund_sets_it_for_all(under):
    house = under("2013")
    house.do("set_capped_amount", fund="forexclear", amount=45 * M)
    house.join("swapclear", ALDER=500 * M, DAMSON=10 * M)
    house.default("DAMSON")
    house.lose("swapclear", 50 * M)
    assert house.waterfall("swapclear")["applied"]["capped_amount"] == 30 * M


def test_a_loss_in_another_currency_needs_a_rate(under):
    house = under("2013", rates=False)
    house.join("forexclear", ALDER=60 * M, DAMSON=10 * M)
    house.default("DAMSON")
    house.do("record_loss", default="D1", service="forexclear", amount=20 * M)
    house.do("certify_default_loss", default="D1")
    house.refused("missing_rate", "attribute_losses", default="D1")


@pytest.mark.parametrize(
    ("edition", "default_loss", "certificate", "stages"),
    [
        ("2012-05", "23(b)", "26", ["16(1)", "16(2)", "16(3)", "28"]),
        ("2013", "23(b)", "26", ["16(a)", "16(b)", "16(c)", "28"]),
        ("2016", "16(b)", "19", ["15(a)", "15(b)", "15(c)", "21"]),
    ],
)
def test_each_edition_cites_its_own_numbers(under, edition, default_loss, certificate, stages):
    house = under(edition)
    house.join("swapclear", ALDER=500 * M, DAMSON=10 * M)
    house.refused(
        "unknown_ground", "issue_default_notice", default="D1", member="DAMSON", ground="5(r)"
    )
    house.default("DAMSON")
    house.do("record_margin_cover", default="D1", service="swapclear", amount=10 * M)
    house.do("record_loss", default="D1", service="swapclear", amount=50 * M)
    assert (
        house.refused("loss_not_certified", "attribute_losses", default="D1").rule == default_loss
    )
    house.do("certify_default_loss", default="D1")
    refusal = house.refused("certificate_required", "attribute_losses", default="D1")
    assert refusal.rule == certificate
    assert f"Rule {certificate} Certificate" in refusal.message
    house.attribute()
    assert [each["rule"] for each in house.events("loss_met")] == stages


def test_the_tail_is_borne_only_in_the_general_fund(under):
    house = under("2012-05")
    house.join("exchange", ALDER=10 * M, DAMSON=0)
    house.join("swapclear", ALDER=10 * M, DAMSON=0)
    house.default("DAMSON")
    house.do("record_loss", default="D1", service="swapclear", amount=50 * M)
    house.lose("exchange", 50 * M)
    assert house.waterfall("general")["applied"]["clearing_house"] == 30 * M
    assert house.waterfall("swapclear")["uncovered"] == 30 * M
    house.refused("no_tail", "limit_tail", default="D1", fund="swapclear", amount=0)
    house.refused("no_unfunded_calls", "call_unfunded", default="D1", service="exchange")


def test_the_clearing_house_bears_no_more_than_it_can(under):
    house = under("2012-05")
    house.join("exchange", ALDER=10 * M, DAMSON=0)
    house.default("DAMSON")
    house.do("limit_tail", default="D1", fund="general", amount=45 * M)
    house.lose("exchange", 100 * M)
    assert house.waterfall("general")["uncovered"] == 25 * M
    house.refused("tail_already_borne", "limit_tail", default="D1", fund="general", amount=44 * M)
    house.do("limit_tail", default="D1", fund="general", amount=60 * M)
    house.do("attribute_losses", default="D1")
    assert house.waterfall("general")["uncovered"] == 10 * M


def test_a_named_sum_stays_within_the_members_contributions(under):
    house = under("2013")
    house.join("equities", ALDER=60 * M, BIRCH=30 * M, DAMSON=60 * M)
    house.join("swapclear", ALDER=60 * M, DAMSON=60 * M)
    house.default("DAMSON")
    call = {"type": "call_unfunded", "default": "D1", "service": "equities"}
    assert house.refused("trigger_not_met", **call).rule == "E6(a)"
    call["expected_reduction"] = "0.25"
    house.do(**call, amount=60 * M)
    assert house.refused("call_limit_reached", **call, amount="30000000.01").rule == "E6(d)"
    house.do(**call, amount=30 * M)
    assert house.members("equities", "due") == {"ALDER": 60 * M, "BIRCH": 30 * M, "DAMSON": 0}
    house.refused("amount_not_allowed", **call | {"service": "swapclear"}, amount=1)


@pytest.mark.parametrize(("edition", "status"), [("2013", "refused"), ("2025-01", "accepted")])
def test_the_six_months_run_from_the_first_call_and_not_the_default(under, edition, status):
    house = under(edition)
    house.join("swapclear", ALDER=100 * M, **{f"M{number}": 100 * M for number in range(4)})
    house.default("M0", "D0", at="2014-01-06")
    house.do(
        "call_unfunded", default="D0", service="swapclear", expected_reduction=1, at="2014-02-03"
    )
    for number in (1, 2):
        house.default(f"M{number}", f"D{number}")
        house.do("call_unfunded", default=f"D{number}", service="swapclear")
    house.default("M3", "D3", at="2014-07-14")
    assert house.submit("call_unfunded", default="D3", service="swapclear").status == status
    if status == "refused":
        house.do("call_unfunded", default="D3", service="swapclear", at="2014-08-04")


def test_the_domain_asks_no_edition_its_name():
    names = "|".join(map(re.escape, editions()))
    tests_a_name = re.compile(rf"\.edition\s*(==|!=|<|>|in\b)|(==|!=|in) \(?[\"']({names})[\"']")
    assert tests_a_name.search('if rulebook.edition == "2013":')
    sources = (ROOT / "domain").rglob("*.py")
    assert [path.name for path in sources if tests_a_name.search(path.read_text("utf-8"))] == []
