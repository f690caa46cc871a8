"""F9 and CS4. The resources are 220 and the loss 300, in millions, unless a test says otherwise."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from domain.distribution.haircuts import adjustments
from domain.model.distribution.standing import AccountToDate
from tests.endgame import Spent, in_millions
from tests.house import M


@given(
    st.lists(st.lists(st.integers(-500, 900), min_size=4, max_size=4), min_size=1, max_size=6),
    st.integers(0, 1500),
)
def test_the_adjustments_are_those_of_the_printed_formula_to_a_penny(days, resources):
    keys = [("A", "house"), ("A", "client"), ("B", "house"), ("C", "house")]
    gains, actual = dict.fromkeys(keys, 0), dict.fromkeys(keys, 0)
    for day in days:
        phg = dict(zip(keys, day, strict=True))
        gains = {key: gains[key] + phg[key] for key in keys}
        lul, tcg = sum(gains.values()) - resources, sum(max(0, x) for x in gains.values())
        found = dict.fromkeys(keys, 0)
        if lul > 0:
            before = {k: AccountToDate(gains[k], gains[k] - phg[k] - actual[k]) for k in keys}
            found = adjustments(before, lul)
            for key in keys:
                kept = max(0, 1 - Fraction(lul, tcg)) if gains[key] > 0 else 1
                assert abs(found[key] - (phg[key] - (gains[key] * kept - actual[key]))) < 1
        actual = {key: actual[key] + phg[key] - found[key] for key in keys}
        assert lul <= 0 or sum(actual.values()) == resources


def test_haircuts_meet_the_uncovered_loss(house):
    spent = Spent(house).start()
    spent.day(11, A=300, B=100, C=-100)
    assert spent["haircuts"] == {"A": 60, "B": 20}
    assert (spent["applied"]["loss_distribution"], spent["uncovered"]) == (80, 0)
    paid = {x["member"]: x["paid"] for x in house.events("gains_haircut")[0]["adjustments"]}
    assert in_millions(paid) == {"A": 240, "B": 80, "C": -100}


def test_each_account_stands_alone(house):
    spent = Spent(house).start()
    flows = [
        {"member": "A", "amount": -100 * M},
        {"member": "A", "account": "client", "amount": 100 * M},
        {"member": "B", "amount": 200 * M},
        {"member": "B", "amount": 100 * M},
    ]
    spent.day(11, fields={"flows": flows})
    assert spent["haircuts"] == {"A": 20, "B": 60}


def test_a_transfer_cost_can_take_every_gain_and_no_more(house):
    spent = Spent(house).start()
    spent.day(11, A=30, B=-10, fields={"transfer_cost": 280 * M})
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 30}, 50)


def test_with_no_gainers_earlier_haircuts_are_refunded(house):
    spent = Spent(house).start()
    spent.day(11, A=30, fields={"transfer_cost": 280 * M})
    spent.day(12, A=-30)
    assert (spent["haircuts"], spent["uncovered"]) == ({}, 80)


def test_a_day_with_no_uncovered_loss_adjusts_nothing(house):
    spent = Spent(house).start()
    spent.day(11, A=300)
    spent.day(12, A=-100)
    assert spent["haircuts"] == {"A": 80}
    spent.day(13, A=30)
    assert spent["haircuts"] == {"A": 10}


def test_haircuts_beyond_the_recorded_loss_wait_for_it(house):
    spent = Spent(house).start()
    spent.day(11, A=350)
    assert (spent["haircuts"], spent["applied"]["loss_distribution"]) == ({"A": 130}, 80)
    spent.lose(60)
    assert (spent["applied"]["loss_distribution"], spent["uncovered"]) == (130, 10)


def test_haircuts_that_no_loss_needs_are_returned_after_completion(house):
    spent = Spent(house).start()
    spent.day(11, A=240, B=80)
    spent.refused("management_not_completed", "return_distribution_surplus")
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    assert spent["haircuts"] == {"A": 60, "B": 20}
    spent.refused("nothing_to_return", "return_distribution_surplus")


def test_unfunded_contributions_count_once_paid_and_are_used_first(house):
    spent = Spent(house, calls=False).start()
    house.do("call_unfunded", default="D1", service="forexclear")
    spent.day(11, A=300)
    assert spent["haircuts"] == {"A": 180}
    house.do("settle_calls", service="forexclear")
    spent.day(12)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 80}, 100)
    house.do("attribute_losses", default="D1")
    assert (spent["applied"]["unfunded"], spent["uncovered"]) == (100, 0)


def test_haircuts_are_not_applied_while_a_contribution_is_unspent(house):
    spent = Spent(house, calls=False)
    house.do("call_unfunded", default="D1", service="forexclear")
    house.do("settle_calls", service="forexclear")
    spent.start().day(11, A=300)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 80}, 180)
    house.do("attribute_losses", default="D1")
    assert (spent["applied"]["loss_distribution"], spent["uncovered"]) == (80, 0)


def test_the_rates_fund_adds_its_exchange_losses(house):
    house.do("admit_member", member="D", services=["listed_rates"])
    spent = Spent(house, "swapclear")
    house.lose("listed_rates", 25 * M)
    spent.start().day(11, A=300)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 105}, 0)


def test_the_flows_of_the_day_of_default_count_but_are_not_haircut(house):
    spent = Spent(house).start()
    spent.day(10, A=300)
    assert spent["haircuts"] == {}
    spent.day(11, B=100)
    assert spent["haircuts"] == {"A": 135, "B": 45}


def test_an_earlier_last_call_lets_earlier_days_count(house):
    spent = Spent(house)
    spent.refused("out_of_order", "start_loss_distribution", last_call="2025-06-10")
    spent.start(last_call="2025-06-06")
    spent.refused("out_of_order", "record_cash_flows", day="2025-06-06")
    spent.do("record_cash_flows", day="2025-06-09", flows=[{"member": "A", "amount": 300 * M}])
    spent.day(11)
    assert spent["haircuts"] == {"A": 80}


def test_a_second_default_joins_the_period_and_brings_its_resources(house):
    spent = Spent(house).start()
    spent.day(11, A=200, B=100, C=100)  # 180 is haircut: 90, 45 and 45
    house.default("C", "D2")
    house.do("record_margin_cover", default="D2", service="forexclear", amount=15 * M)
    house.lose("forexclear", 200 * M, "D2")
    spent.do("start_loss_distribution", default="D2")
    spent.day(12, "already_in_default", C=1)
    spent.day(12, A=100)  # 500 - 220 - 15 - the 45 taken from C = 220, on gains of 300 and 100
    assert spent["haircuts"] == {"A": 165, "B": 55, "C": 45}
    assert in_millions(house.waterfall("forexclear", "D2")["applied"])["loss_distribution"] == 185


def test_it_starts_only_when_the_loss_will_exceed_the_resources(house):
    spent = Spent(house, loss=220)
    assert spent.refused("trigger_not_met", "start_loss_distribution").rule == "F9"
    spent.start(expected_loss=221 * M)
    spent.refused("distribution_already_started", "start_loss_distribution", expected_loss=221 * M)


def test_steps_out_of_order_name_the_step_that_is_needed(house):
    spent = Spent(house)
    assert "start_loss_distribution" in spent.day(11, "distribution_not_started").message
    house.do("record_loss", default="D1", service="forexclear", amount=1)
    spent.refused("loss_not_certified", "start_loss_distribution")
    house.do("certify_default_loss", default="D1")
    spent.refused("certificate_required", "start_loss_distribution")
    spent.refused("not_in_fund", "start_loss_distribution", fund="rates")
    spent.refused("unknown_fund", "start_loss_distribution", fund="forex")


def test_a_day_is_recorded_once_for_non_defaulters_on_a_business_day(house):
    house.do("admit_member", member="E", services=["equities"])
    spent = Spent(house).start()
    spent.day(11, A=1)
    spent.day(11, "out_of_order", A=2)
    spent.day(14, "not_a_business_day")
    spent.day(12, "already_in_default", D=1)
    spent.day(12, "unknown_member", E=1)
    spent.day(12, "unknown_member", NOBODY=1)
    spent.day(12, "not_in_this_method", {"paid": False})
    spent.day(12, "not_in_this_method", {"liquidity": 1})


def test_the_period_ends_at_its_cut_off(house):
    spent = Spent(house).start()
    spent.day(24, A=300)
    assert "2025-06-24" in spent.day(25, "distribution_over").message


def test_the_period_can_be_ended_sooner(house):
    spent = Spent(house).start()
    spent.do("end_loss_distribution")
    spent.day(11, "distribution_over")
    spent.refused("distribution_over", "end_loss_distribution")


def test_completion_ends_the_period(house):
    spent = Spent(house).start()
    spent.do("complete_default_management")
    spent.day(11, "distribution_over")
