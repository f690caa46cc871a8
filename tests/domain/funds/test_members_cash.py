"""Each member's payments and repayments are facts of their own."""

import pytest

from tests.house import M
from tests.risk_data import in_millions

A = {"service": "equities", "member": "A"}


@pytest.fixture
def adjusted(house):
    """A is owed 4m, and B owes 4m."""
    house.join("equities", A=10 * M, B=10 * M, D=2 * M)
    house.do("set_contribution", **A, amount=6 * M, at="2025-07-01", due_on="2025-07-07")
    house.do("set_contribution", service="equities", member="B", amount=14 * M, due_on="2025-07-07")
    return house


def test_one_member_is_repaid_and_another_stays_late(adjusted):
    refusal = adjusted.refused("payment_exceeds_due", "record_payment", **A, amount=4 * M)
    assert "record_repayment" in refusal.message
    adjusted.do("record_repayment", **A, amount=M, at="2025-07-07")
    adjusted.refused("payment_exceeds_due", "record_repayment", **A, amount=4 * M)
    adjusted.do("record_repayment", **A, amount=3 * M)
    assert in_millions(adjusted, "equities", "funded") == {"A": 6, "B": 10, "D": 2}
    adjusted.do("record_late_payments", fund="equities", at="2025-07-08")
    assert [call["member"] for call in adjusted.events("payments_late")[0]["late"]] == ["B"]


def test_a_defaulter_is_not_repaid(adjusted):
    adjusted.default("A")
    adjusted.refused("already_in_default", "record_repayment", **A, amount=M)


def test_a_postponed_adjustment_waits_for_its_day_both_ways(adjusted):
    adjusted.default("D", at="2025-07-02")
    adjusted.do("postpone_adjustment", default="D1", fund="equities", until="2025-08-01")
    adjusted.refused("repayment_postponed", "record_repayment", **A, amount=M)
    adjusted.do("settle_calls", service="equities", at="2025-07-31")
    assert in_millions(adjusted, "equities", "due") == {"A": -4, "B": 4, "D": 0}
    adjusted.do("settle_calls", service="equities", at="2025-08-01")
    assert in_millions(adjusted, "equities", "funded") == {"A": 6, "B": 14, "D": 2}


def test_a_payment_goes_to_a_call_that_is_due_before_one_that_is_postponed(adjusted):
    adjusted.default("D", at="2025-07-02")
    adjusted.do("postpone_adjustment", default="D1", fund="equities", until="2025-08-01")
    adjusted.do("call_unfunded", default="D1", service="equities", expected_reduction="0.5")
    adjusted.do("record_payment", service="equities", member="B", amount=7 * M)
    assert in_millions(adjusted, "equities", "unfunded")["B"] == 7


def test_a_member_that_has_left_is_repaid(adjusted):
    adjusted.do("resign_from_service", **A, effective_on="2025-07-02")
    adjusted.do("repay_contribution", **A, at="2025-07-02")
    adjusted.do("record_repayment", **A, amount=10 * M)
    assert adjusted.events("calls_settled")[-1]["paid"] == {"A": "-10000000.00"}


def test_agents_pay_and_are_repaid_a_sponsored_members_contribution(house):
    its = {"service": "repoclear", "member": "S"}
    house.do("admit_member", member="S", services=["repoclear"])
    house.do("appoint_agents", **its, agents={"OAK": "0.75", "YEW": "0.25"})
    house.do("set_contribution", **its, amount=40, paid=True)
    house.do("set_contribution", **its, amount=32)
    house.do("record_repayment", **its, amount=8)
    assert [event["agents"]["S"] for event in house.events("calls_settled")] == [
        {"OAK": "30.00", "YEW": "10.00"},
        {"OAK": "-6.00", "YEW": "-2.00"},
    ]


def test_what_was_paid_fifty_years_ago_is_repayable(house):
    expire = {"type": "repay_expired_contributions", "service": "equities"}
    house.at = "1975-06-02"
    house.join("equities", A=10 * M, B=10 * M)
    house.do("set_contribution", **A, amount=7 * M, paid=True, at="1990-01-02")
    house.do("set_contribution", **A, amount=12 * M, paid=True, at="2000-01-04")
    house.refused("nothing_to_return", **expire, at="2025-06-01")
    house.do(**expire, at="2025-06-02")
    # Rule 16(a)(v): A has 7m left of its first payment, and 5m that is newer.
    assert in_millions(house, "equities", "due") == {"A": -7, "B": -10}
    house.refused("nothing_to_return", **expire)
