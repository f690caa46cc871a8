"""The most that all the defaults of a period can call. The figures are model-worked."""

import pytest

from tests.houses import FUNDED, HOUSE, UNFUNDED, call, calls, fund, house_under, rulebook


def under(limit=None, tiers=(FUNDED, UNFUNDED, HOUSE), **period):
    house = house_under(rulebook(fund(*tiers, unfunded=calls(limit, **period))))
    house.join("listed", A=60, B=40, D1=0, D2=0, D3=0, D4=0)
    return house


def can_call(house, default):
    outcome = house.submit("call_unfunded", default=default, service="listed", amount=10**9)
    assert outcome.code == "call_limit_reached"
    return outcome.message.split()[1], outcome.rule


@pytest.mark.parametrize(
    ("period", "notices", "is_afresh"),
    [
        ({"days": 30}, ["07-02"], False),
        ({"days": 30}, ["07-03"], True),
        # Whit Monday, 9 June, is a holiday.
        ({"business_days": 5}, ["06-10"], False),
        ({"business_days": 5}, ["06-11"], True),
        ({"days": 10}, ["06-12", "06-13"], True),
        ({"days": 10, "extends": True}, ["06-12", "06-21"], False),
        ({"days": 10, "extends": True}, ["06-12", "06-22"], True),
        ({"days": 20, "extends": True, "max_months": 1}, ["06-20", "07-02"], False),
        ({"days": 20, "extends": True, "max_months": 1}, ["06-20", "07-03"], True),
    ],
)
def test_a_period_starts_with_a_notice_whose_day_is_its_first(period, notices, is_afresh):
    house = under(value=2, **period)
    house.default("D1", at="2025-06-03")
    house.do("call_unfunded", default="D1", service="listed", amount=150)
    for number, day in enumerate(notices, 2):
        house.default(f"D{number}", default=f"D{number}", at=f"2025-{day}")
    assert can_call(house, f"D{number}") == ("200.00" if is_afresh else "50.00", "P")


def test_the_lower_of_the_two_limits_holds():
    house = under("2.75", value="5.5", business_days=5)
    for name, most, rule in (("D1", 275, "L"), ("D2", 275, "L"), ("D3", 0, "P")):
        house.default(name, default=name)
        assert can_call(house, name) == (f"{most}.00", rule)
        if most:
            house.do("call_unfunded", default=name, service="listed", amount=most)


def test_the_limit_is_on_the_contribution_at_the_start_of_the_period():
    house = under(value=2, days=30)
    house.default("D1", at="2025-06-03")
    house.do("set_contribution", at="2025-06-04", service="listed", member="A", amount=600)
    house.default("D2", default="D2", at="2025-06-05")
    assert can_call(house, "D2")[0] == "200.00"


def test_a_spent_period_does_not_hold_back_the_next_tier():
    house = under(value=2, days=30)
    house.default("D1")
    house.lose("listed", 250)
    call(house, 150)
    house.default("D2", default="D2", at="2025-06-05")
    house.lose("listed", 80, default="D2")
    assert house.waterfall("main", "D2")["uncovered"] == 80
    call(house, 50, "D2")
    assert house.waterfall("main", "D2")["applied"] == {"unfunded": 50, "clearing_house": 30}
    house.check()


def top_up(house, at):
    for member, amount in (("A", 60), ("B", 40)):
        its = {"member": member, "amount": amount, "paid": True}
        house.do("set_contribution", at=at, service="listed", **its)


@pytest.mark.parametrize("tiers", [(FUNDED, UNFUNDED, HOUSE), ([FUNDED, UNFUNDED], HOUSE)])
@pytest.mark.parametrize("completed", [False, True])
def test_funded_money_can_count_and_is_then_limited_too(tiers, completed):
    house = under(1, tiers, value="2.5", days=30, counts_funded=True)
    house.default("D1")
    house.lose("listed", 200)
    call(house, 100)
    if completed:
        house.do("complete_default_management", default="D1", fund="main")
    top_up(house, "2025-06-04")
    house.default("D2", default="D2", at="2025-06-05")
    assert can_call(house, "D2") == ("50.00", "P")
    house.lose("listed", 90, default="D2")
    assert house.waterfall("main", "D2")["applied"] == {"funded": 50, "clearing_house": 40}
    assert can_call(house, "D2")[0] == "0.00"

    house.default("D3", default="D3", at="2025-07-10")
    house.lose("listed", 20, default="D3")
    assert "clearing_house" not in house.waterfall("main", "D3")["applied"]
    house.check()


def test_the_earlier_default_has_the_limit_first_whichever_is_attributed_first():
    house = under(tiers=(FUNDED, HOUSE, UNFUNDED), value="0.5", days=30, counts_funded=True)
    house.default("D1")
    house.default("D2", default="D2", at="2025-06-03")
    house.lose("listed", 40, default="D2")
    house.lose("listed", 30)
    assert house.waterfall("main")["applied"] == {"funded": 30}
    assert house.waterfall("main", "D2")["applied"] == {"funded": 20, "clearing_house": 20}
