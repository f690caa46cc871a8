"""Model-worked from F8, E9, R9, CS4 and E10, and from the terms of a house's own rulebook."""

from decimal import Decimal

import pytest

from domain.core.errors import Malformed
from tests.enquiring import own_waterfall
from tests.house import M


def exposure(house, member="A", service="equities", as_of=None):
    return house.backstop.exposure(member, as_of=as_of or house.at)["services"][service]


def callable_sums(house, *which, **point):
    """For one default, in the period, and for earlier periods."""
    its = exposure(house, *which, **point)
    names = ("for_one_default", "in_period", "for_earlier_periods")
    return tuple(its[f"callable_{x}"] and Decimal(its[f"callable_{x}"]) for x in names)


def call(house, member, default, share, at, complete=False):
    house.default(member, default, at=at)
    house.do("call_unfunded", default=default, service="equities", expected_reduction=share)
    if complete:
        house.do("complete_default_management", default=default, fund="equities")


@pytest.fixture
def five(house):
    house.join("equities", A=10, B=1000, X=1, Y=1, Z=1)
    return house


def test_before_any_default(five):
    found = five.backstop.exposure("A")
    its = found["services"]["equities"]
    assert (its["currency"], its["funded"]) == ("GBP", "10.00")
    assert (its["callable_for_one_default"], its["callable_in_period"]) == ("10.00", "30.00")
    assert its["rules"]["callable_for_one_default"] == "E9(c)"
    assert its["rules"]["callable_in_period"] == "E9(d)"
    distribution, closure = its["loss_distribution"], its["closure"]
    assert (distribution["left"], distribution["rule"], closure["rule"]) == (
        "20.00",
        "E10(b)",
        "E12",
    )
    assert found["totals"]["GBP"]["in_all"] == "60.00"


def test_each_call_leaves_less_to_call(five):
    call(five, "X", "D1", "0.4", "2025-06-10")
    assert callable_sums(five) == (10, 26, 0)
    its = exposure(five)
    assert (its["called_unpaid"], its["callable_by_default"]) == ("4.00", {"D1": "6.00"})
    five.do("complete_default_management", default="D1", fund="equities")
    assert callable_sums(five) == (10, 20, 0)
    call(five, "Y", "D2", 1, "2025-07-01")
    call(five, "Z", "D3", "0.7", "2025-08-01")
    assert callable_sums(five) == (3, 3, 0)
    assert callable_sums(five, as_of="2025-06-09") == (10, 30, 0)


def test_a_new_period_starts_after_six_months(five):
    call(five, "X", "D1", "0.4", "2025-06-10")
    assert callable_sums(five, as_of="2025-12-09") == (10, 26, 0)
    assert callable_sums(five, as_of="2025-12-10") == (10, 30, 6)


def test_a_default_with_no_call_uses_up_nothing(five):
    five.default("X", at="2025-06-10")
    assert callable_sums(five) == (10, 30, 0)
    five.do("complete_default_management", default="D1", fund="equities")
    assert callable_sums(five) == (10, 30, 0)


def test_an_open_default_calls_on_the_contribution_before_it(five):
    five.default("X", at="2025-06-10")
    five.do("set_contribution", service="equities", member="A", amount=4, at="2025-06-11")
    assert callable_sums(five) == (10, 10 + 4 + 4, 0)
    assert exposure(five)["loss_distribution"]["limit"] == "20.00"


def test_the_real_commands_can_call_that_much_and_no_more(five):
    five.join("equities", W=1)
    call(five, "X", "D1", "0.3", "2025-06-10")
    promised, before = callable_sums(five)[1], five.members("equities", "due")["A"]
    five.do("call_unfunded", default="D1", service="equities", expected_reduction=1)
    call(five, "Y", "D2", 1, "2025-06-11")
    call(five, "Z", "D3", 1, "2025-06-12")
    five.default("W", "D4")
    more = {"default": "D4", "service": "equities", "expected_reduction": 1}
    five.refused("call_limit_reached", "call_unfunded", **more)
    assert five.members("equities", "due")["A"] - before == promised == 27
    assert callable_sums(five) == (0, 0, 0)


def test_a_defaulter_is_called_for_nothing(five):
    five.default("A")
    assert callable_sums(five) == (0, 0, 0)
    assert exposure(five)["loss_distribution"]["left"] == "0.00"


def test_two_services_of_a_fund_have_one_limit_in_a_loss_distribution(house):
    house.join("swapclear", A=90 * M, B=M)
    house.join("listed_rates", A=30 * M)
    found = house.backstop.exposure("A")["totals"]["GBP"]
    assert Decimal(found["loss_distribution"]) == 2 * 120 * M
    assert Decimal(found["in_all"]) == (1 + 3 + 2) * 120 * M
    assert exposure(house, "B", "swapclear")["loss_distribution"]["limit"] == "200000000.00"


def test_a_running_distribution_counts_what_has_been_charged(house):
    house.join("equities", A=10, B=30, X=10)
    house.default("X", at="2025-06-10")
    house.lose("equities", 10 + 40 + 40 + 24)
    house.do("call_unfunded", default="D1", service="equities")
    house.do("settle_calls", service="equities")
    house.do("attribute_losses", default="D1")
    house.do("start_loss_distribution", default="D1", fund="equities")
    house.do("record_cash_flows", default="D1", fund="equities", day="2025-06-11", at="2025-06-11")
    its = exposure(house)["loss_distribution"]
    assert [its[x] for x in ("running", "limit", "used", "left")] == [
        True,
        "20.00",
        "6.00",
        "14.00",
    ]


def test_a_period_limit_is_shared_by_its_defaults(house):
    period = {"value": 3, "days": 30, "rule": 6}
    own_waterfall(house, limit={"value": 2, "rule": 6}, period_limit=period)
    house.join("listed", A=10, X=10, Y=10)
    assert callable_sums(house, "A", "listed") == (20, 30, 0)
    house.do("issue_default_notice", default="D1", member="X", ground="missed", at="2025-06-10")
    house.do("call_unfunded", default="D1", service="listed", amount=30)
    assert callable_sums(house, "A", "listed") == (15, 15, 0)
    assert callable_sums(house, "A", "listed", as_of="2025-07-10") == (20, 30, 5)


@pytest.mark.parametrize(
    ("terms", "for_one"), [({}, None), ({"limit": {"value": 2, "rule": 6}}, 20)]
)
def test_no_limit_is_not_a_number(house, terms, for_one):
    own_waterfall(house, **terms)
    house.join("listed", A=10)
    assert callable_sums(house, "A", "listed")[:2] == (for_one, None)
    assert house.backstop.exposure("A")["totals"]["EUR"]["in_all"] is None


def test_a_default_can_still_call_after_its_fund_is_replaced(house):
    house.do("adopt_rulebook", edition="2013")
    house.join("swapclear", A=100, X=100)
    house.default("X", at="2025-06-10")
    house.do("call_unfunded", default="D1", service="swapclear")
    house.do("adopt_rulebook", edition="2025-01", at="2025-06-11")
    # Half of the fund was the Defaulter's, so half has been called.
    assert exposure(house, "A", "swapclear")["callable_by_default"] == {"D1": "50.00"}


def test_an_unknown_member(five):
    with pytest.raises(Malformed, match="there is no member 'Q'"):
        five.backstop.exposure("Q")
