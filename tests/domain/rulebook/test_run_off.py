"""A default stays under the edition of its notice, wherever the money has gone since."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.house import House, M
from tests.invariants import check_state


@pytest.fixture
def merged(under):
    """DAMSON defaulted in both rates services under 2013, and then 2025 came into force."""
    house = under("2013")
    house.join("swapclear", ALDER=600 * M, BIRCH=300 * M, DAMSON=100 * M)
    house.join("listed_rates", CEDAR=40 * M, DAMSON=10 * M)
    house.default("DAMSON")
    house.do("adopt_rulebook", edition="2025-01", at="2025-01-02")
    return house


def test_it_keeps_its_numbers_its_capped_amount_and_its_separate_funds(merged):
    merged.do("set_capped_amount", fund="rates", amount=75 * M)
    merged.do("record_loss", default="D1", service="listed_rates", amount=200 * M)
    assert merged.refused("loss_not_certified", "attribute_losses", default="D1").rule == "23(b)"
    merged.attribute()

    figures = merged.waterfall("listed_rates")
    assert figures["applied"] == {
        "defaulter_contribution": 110 * M,
        "capped_amount": 20 * M,
        "funded": 40 * M,
    }
    assert figures["uncovered"] == 30 * M
    assert merged.state()["defaults"]["D1"]["certificates"][0]["rule"] == "26"
    assert merged.members("swapclear", "funded") == {
        "ALDER": 600 * M,
        "BIRCH": 300 * M,
        "DAMSON": 0,
    }
    assert merged.state()["funds"]["rates"]["capped_amount"] == "75000000.00"


def test_its_unfunded_calls_are_paid_into_the_new_fund_and_returned_from_it(merged):
    merged.lose("swapclear", 1120 * M)
    merged.do("call_unfunded", default="D1", service="swapclear")
    assert merged.members("swapclear", "due") == {"ALDER": 600 * M, "BIRCH": 300 * M, "DAMSON": 0}
    merged.refused("call_limit_reached", "call_unfunded", default="D1", service="swapclear")
    merged.do("record_payment", service="swapclear", member="ALDER", amount=600 * M)
    merged.do("record_payment", service="swapclear", member="BIRCH", amount=150 * M)
    merged.do("attribute_losses", default="D1")
    # The last 90 is shared two to one, although BIRCH has paid only half its call.
    assert merged.waterfall("swapclear")["borne"] == {"ALDER": 660 * M, "BIRCH": 330 * M}

    merged.do("complete_default_management", default="D1", fund="swapclear")
    merged.do("return_unfunded", default="D1", service="swapclear", paid=True)
    for column in ("unfunded", "due"):
        assert set(merged.members("swapclear", column).values()) == {0}
    assert merged.backstop.calls() == []


def test_the_new_fund_is_suspended_until_both_old_funds_are_complete(merged):
    merged.do("complete_default_management", default="D1", fund="swapclear")
    merged.refused("unknown_fund", "complete_default_management", default="D1", fund="rates")
    determine = {"type": "determine_contributions", "fund": "rates", "at": "2025-06-02"}
    merged.refused("determination_suspended", **determine)
    merged.do("complete_default_management", default="D1", fund="listed_rates")
    merged.refused("incomplete_history", **determine)


def test_the_defaulter_bears_no_later_default_and_the_fund_is_known_to_be_down(merged):
    merged.lose("swapclear", 220 * M)  # 90 falls on ALDER and BIRCH
    merged.default("BIRCH", "D2")
    merged.do("call_unfunded", default="D2", service="swapclear")
    # Both defaulters' 400, and the 60 that ALDER has lost, out of 1,000.
    assert merged.members("swapclear", "due") == {"ALDER": 276 * M, "BIRCH": 0, "DAMSON": 0}
    merged.lose("swapclear", 90 * M)
    assert merged.waterfall("swapclear")["borne"] == {"ALDER": 150 * M, "BIRCH": 30 * M}


def test_a_member_that_joins_the_new_fund_is_not_liable(merged):
    merged.join("swapclear", ELM=900 * M)
    merged.lose("swapclear", 220 * M)
    assert merged.waterfall("swapclear")["borne"] == {"ALDER": 60 * M, "BIRCH": 30 * M}


def test_a_revised_loss_and_a_surplus_go_back_through_the_new_fund(merged):
    merged.lose("swapclear", 220 * M)
    merged.do("revise_loss", default="D1", loss=1, amount=70 * M)
    assert merged.members("swapclear", "funded") == {
        "ALDER": 600 * M,
        "BIRCH": 300 * M,
        "DAMSON": 30 * M,
    }
    for fund in ("swapclear", "listed_rates"):
        merged.do("complete_default_management", default="D1", fund=fund)
    merged.do("return_surplus", default="D1")
    assert merged.members("swapclear", "funded")["DAMSON"] == 0
    assert merged.members("listed_rates", "funded")["DAMSON"] == 0


def test_a_general_loss_is_drawn_from_the_three_funds_that_it_became(under):
    house = under("2012-05")
    house.join("exchange", ALDER=200 * M, DAMSON=30 * M)
    house.join("equities", BIRCH=100 * M)
    house.join("repoclear", CEDAR=100 * M)
    house.default("DAMSON")
    house.do("adopt_rulebook", edition="2013", at="2013-07-01")

    house.lose("exchange", 150 * M)

    assert house.waterfall("general")["borne"] == {
        "ALDER": 50 * M,
        "BIRCH": 25 * M,
        "CEDAR": 25 * M,
    }
    assert house.members("commodities", "funded") == {"ALDER": 225 * M, "DAMSON": 0}
    assert house.members("equities", "funded") == {"BIRCH": 75 * M}
    assert house.members("repoclear", "funded") == {"CEDAR": 90 * M}

    house.lose("exchange", 310 * M)
    assert house.waterfall("general")["applied"]["clearing_house"] == 10 * M


def test_what_is_restored_to_a_closed_service_is_paid_to_the_members(under):
    house = under("2013")
    house.join("commodities", ALDER=60 * M, DAMSON=10 * M)
    house.default("DAMSON")
    house.lose("commodities", 70 * M)
    house.do("complete_default_management", default="D1", fund="commodities")
    house.do("adopt_rulebook", edition="2025-01")

    house.do("revise_loss", default="D1", loss=1, amount=50 * M)

    (restored,) = house.events("contributions_restored")
    assert [(x["target"], x["amount"]) for x in restored["postings"]] == [
        ("outside/USD/member/ALDER", "20000000.00")
    ]
    assert house.waterfall("commodities")["borne"] == {"ALDER": 10 * M}


def test_a_fund_that_keeps_its_name_and_changes_currency(under):
    house = under("2013")
    house.join("repoclear", ALDER=480 * M, DAMSON=120 * M)
    house.default("DAMSON")
    house.do("adopt_rulebook", edition="2025-01")

    house.lose("repoclear", 204 * M)  # in euros: 204 - 120 - 24 = 60
    house.do("call_unfunded", default="D1", service="repoclear")  # 30% of 480

    assert house.waterfall("repoclear")["borne"] == {"ALDER": 60 * M}
    assert house.members("repoclear", "funded") == {"ALDER": 350 * M, "DAMSON": 0}
    assert house.members("repoclear", "due") == {"ALDER": 120 * M, "DAMSON": 0}


pennies = st.integers(1, 10**11).map(lambda amount: Decimal(amount) / 100)


@settings(max_examples=12)
@given(
    service=st.sampled_from(["swapclear", "listed_rates", "repoclear"]),
    contributions=st.tuples(pennies, pennies, pennies),
    losses=st.tuples(pennies, pennies),
    change_before=st.integers(0, 4),
    rate=st.sampled_from(["1.1713", "0.37", "163.9"]),
)
def test_a_change_at_any_step_alters_nobodys_share(
    service, contributions, losses, change_before, rate
):
    def outcome(change_before):
        house = House()
        house.do("adopt_rulebook", edition="2013")
        house.do("set_fx_rate", base="GBP", quote="EUR", rate=rate)
        house.join(service, **dict(zip(("ALDER", "BIRCH", "DAMSON"), contributions, strict=True)))
        house.default("DAMSON")
        steps = [
            lambda: house.lose(service, losses[0]),
            lambda: house.submit("call_unfunded", default="D1", service=service),
            lambda: house.do("settle_calls", service=service),
            lambda: house.lose(service, losses[1]),
            lambda: house.do("attribute_losses", default="D1"),
        ]
        for at, step in enumerate(steps):
            if at == change_before:
                house.do("adopt_rulebook", edition="2025-01")
            step()
        check_state(house.state())
        house.check()
        figures = house.waterfall(service)
        house.backstop.close()
        return [figures["uncovered"], *(figures["borne"].get(x, 0) for x in ("ALDER", "BIRCH"))]

    # In a new currency each of six pots is rounded once, to a penny of that currency.
    slack = 6 * max(1, Decimal(rate)) / 100 if service == "repoclear" else 0
    for changed, unchanged in zip(outcome(change_before), outcome(None), strict=True):
        assert abs(changed - unchanged) <= slack


def test_a_leaver_cannot_take_out_what_stands_behind_it(merged):
    merged.do("resign_from_service", member="BIRCH", service="swapclear", effective_on="2025-02-03")
    merged.do("repay_contribution", service="swapclear", member="BIRCH", at="2025-02-04")
    merged.do("settle_calls", service="swapclear")
    assert merged.members("swapclear", "funded")["BIRCH"] == 300 * M


def test_a_later_default_does_not_return_what_was_paid_for_it(merged):
    merged.lose("swapclear", 420 * M)
    merged.do("call_unfunded", default="D1", service="swapclear")  # (100 + 290) / 1,000
    merged.do("settle_calls", service="swapclear")
    merged.default("BIRCH", "D2")
    merged.do("complete_default_management", default="D2", fund="rates")
    merged.refused("nothing_to_return", "return_unfunded", default="D2", service="swapclear")
    assert merged.members("swapclear", "unfunded")["ALDER"] == 234 * M


def test_it_keeps_its_place_ahead_of_a_default_in_the_new_fund(merged):
    merged.default("BIRCH", "D2")
    merged.lose("swapclear", 800 * M, "D2")
    assert merged.waterfall("rates", "D2")["borne"] == {"ALDER": 500 * M}
    # 530 less DAMSON's 110 and the Capped Amount's 20. ALDER's other 200 and CEDAR's 40 go to D2.
    merged.lose("swapclear", 530 * M)
    assert merged.waterfall("swapclear")["borne"] == {"ALDER": 400 * M}
    assert merged.waterfall("rates", "D2")["borne"] == {"ALDER": 200 * M, "CEDAR": 40 * M}
    merged.check()


@pytest.mark.parametrize("order", [("D1", "D2"), ("D2", "D1")])
def test_it_keeps_its_place_in_a_fund_that_has_changed_currency(under, order):
    house = under("2013")
    house.join("repoclear", ALDER=480 * M, BIRCH=0, DAMSON=120 * M)
    house.default("DAMSON")
    house.do("adopt_rulebook", edition="2025-01")
    house.default("BIRCH", "D2")
    for default in order:
        house.lose("repoclear", {"D1": 444 * M, "D2": 350 * M}[default], default)
    # EUR 444 - 120 - 24 = 300, which is GBP 250 of ALDER's 400.
    assert house.waterfall("repoclear")["borne"] == {"ALDER": 300 * M}
    assert house.waterfall("repoclear", "D2")["borne"] == {"ALDER": 150 * M}
    house.check()
