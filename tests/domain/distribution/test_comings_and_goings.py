"""Later defaults, joiners and leavers in a Loss Distribution Period. Amounts are in millions.

With E, which holds 20, the resources are 260. Without it they are 220, and 240 in 2013.
"""

import pytest

from tests.endgame import Spent, in_millions, under
from tests.house import M


def test_a_default_after_the_period_has_ended_does_not_revive_it(house):
    spent = Spent(house, E=20).start()
    spent.do("complete_default_management", at="2025-06-12")
    house.default("E", "D2", at="2025-06-17")
    spent.day(18, "distribution_over", A=300)


@pytest.mark.parametrize("completed_on", ["2025-06-12", "2025-06-13"])
def test_a_default_in_the_period_prolongs_it_and_has_no_fresh_limits(house, completed_on):
    spent = Spent(house, E=20).start()
    spent.day(11, A=400)
    house.default("E", "D2", at="2025-06-12")
    house.lose("forexclear", 70 * M, "D2")
    spent.do("complete_default_management", at=completed_on)
    spent.do("start_loss_distribution", default="D2", at="2025-06-16")
    # 140 and then 70 pass A's Trigger Amount of 200.
    spent.day(16, A=70, fields={"default": "D2"})
    spent.day(17, "trigger_event", {"default": "D2"})


def test_a_day_has_none_of_the_cover_of_a_default_that_came_after_it(house):
    spent = Spent(house, E=20).start()
    house.default("E", "D2", at="2025-06-12")
    house.do("record_margin_cover", default="D2", service="forexclear", amount=30 * M)
    house.lose("forexclear", 30 * M, "D2")
    spent.do("start_loss_distribution", default="D2")
    spent.day(11, A=300, fields={"at": "2025-06-12"})
    assert spent["haircuts"] == {"A": 40}
    spent.day(12, A=30)
    assert spent["haircuts"] == {"A": 40}


def test_the_charges_of_repoclear_meet_each_default_whose_payments_they_cover(house):
    spent = Spent(house, "repoclear", loss=340, E=20).start()
    house.default("E", "D2", at="2025-06-11")
    house.lose("repoclear", 100 * M, "D2")
    spent.day(12, A=440)
    assert spent["haircuts"] == {"A": 90, "B": 54, "C": 36}
    assert (spent["uncovered"], house.waterfall("repoclear", "D2")["uncovered"]) == (0, 0)


def test_the_day_of_completion_has_no_haircut(house):
    spent = Spent(house).start()
    spent.do("complete_default_management", at="2025-06-12")
    spent.day(11, A=300, fields={"at": "2025-06-12"})
    spent.day(12, "distribution_over", A=10)
    assert spent["haircuts"] == {"A": 80}


@pytest.mark.parametrize("service", ["equities", "repoclear"])
def test_a_loss_that_comes_after_completion_can_be_charged_until_it_is_met(house, service):
    spent = Spent(house, service, loss=220)
    spent.do("complete_default_management", at="2025-06-11")
    spent.lose(10)
    spent.start().day(12, A=230)
    assert spent["haircuts"] == {"A": 5, "B": 3, "C": 2}
    spent.day(13, "distribution_over")


def test_a_member_that_has_left_is_haircut_no_further(house):
    spent = Spent(house).start()
    spent.day(11, A=240, C=80)
    house.do("resign_from_service", service="forexclear", member="C", effective_on="2025-06-12")
    spent.day(13, "not_eligible", C=1)
    spent.day(13, A=100)
    # Of 200, C's quarter of the first 100 stays taken.
    assert spent["haircuts"] == {"A": 175, "C": 25}


def test_a_joiner_has_the_least_trigger_amount(house):
    spent = Spent(house, loss=900)
    house.join("forexclear", N=150 * M)
    spent.start()
    assert spent.last("loss_distribution_started", "limits")["N"] == 200


@pytest.mark.parametrize(
    ("service", "charges"),
    [
        # R10(a), (b): its contribution is in the proportion, and its cap is twice nothing.
        ("repoclear", {"A": 20, "B": 12, "C": 8}),
        ("equities", {"A": 20, "B": 12, "C": 8, "N": 10}),
    ],
)
def test_a_joiner_is_charged_only_where_it_has_a_limit(house, service, charges):
    spent = Spent(house, service, loss=295).start()
    house.join(service, N=25 * M)
    house.attribute()
    spent.day(11, A=295)
    assert spent["haircuts"] == charges


def test_those_that_are_told_of_a_ballot_are_those_that_can_vote(house):
    spent = Spent(house).start()
    house.do("resign_from_service", service="forexclear", member="C", effective_on="2025-06-11")
    spent.do("open_ballot", at="2025-06-11")
    assert spent.last("ballot_opened", "limits") == {"A": 400, "B": 400}


def test_surplus_liquidity_is_shared_by_the_whole_of_the_charges(house):
    spent = Spent(house, "equities", loss=340).start()
    spent.day(11)
    house.do("resign_from_service", service="equities", member="C", effective_on="2025-06-12")
    spent.day(12, fields={"liquidity": 40 * M})
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    # E10(f)(ii). They paid 60 + 25, 36 + 15 and 24, and the surplus is a quarter of that.
    event = house.events("liquidity_amounts_returned")[0]
    assert in_millions(event["credited"]) == {"A": 21.25, "B": 12.75}
    assert in_millions(event["returned"]) == {"C": 6}


def codes(outcome):
    return [each.code for each in outcome.warnings]


@pytest.mark.parametrize(("gain", "warnings"), [(420, []), (421, ["ballot_not_held"])])
def test_a_trigger_event_is_owed_a_ballot(house, gain, warnings):
    spent = Spent(house).start()
    spent.day(11, A=gain)
    assert codes(spent.do("end_loss_distribution")) == warnings


def test_a_closure_that_cuts_a_ballot_short_draws_a_warning(house):
    spent = Spent(house, "equities").start()
    spent.do("open_ballot")
    assert codes(spent.do("determine_insufficient_resources")) == ["ballot_not_held"]


@pytest.mark.parametrize("is_held", [True, False])
def test_repoclear_of_2013_owes_a_ballot_before_it_gives_up(house, is_held):
    spent = under("2013", house, "repoclear", loss=400).start()
    spent.day(11, A=400)
    if is_held:
        spent.ballot(A=False)
    assert codes(spent.do("end_loss_distribution")) == ([] if is_held else ["ballot_not_held"])


def test_a_small_ballot_that_is_carried_before_others_could_object_draws_a_warning(house):
    spent = under("2013", house, "equities", loss=400).start()
    spent.day(11)
    spent.do("open_ballot")
    spent.do("cast_vote", member="C", in_favour=True)
    assert codes(spent.do("close_ballot")) == ["votes_to_come"]


def test_an_earlier_default_brings_no_resources_that_it_had_spent_by_the_last_call(house):
    spent = Spent(house, loss=80, calls=False, E=20)
    house.default("E", "D2", at="2025-06-11")
    house.lose("forexclear", 150 * M, "D2")
    spent.start(default="D2").start(default="D1")
    spent.day(12, A=150)
    # Of the 140 in the fund, D1 had left 60.
    assert house.waterfall("forexclear", "D2")["haircuts"] == {"A": 90 * M}


def test_two_defaults_since_the_last_call_share_a_period_whichever_began_it(house):
    spent = Spent(house, loss=80, calls=False, E=20)
    house.default("E", "D2")
    house.lose("forexclear", 150 * M, "D2")
    spent.start(default="D2").day(11, A=230, fields={"default": "D2"})
    assert house.waterfall("forexclear", "D2")["haircuts"] == {"A": 90 * M}


def test_a_late_count_is_not_changed_by_those_that_came_or_went_after_the_vote(house):
    spent = Spent(house).start()
    spent.do("open_ballot", closes_on="2025-06-11")
    for member in "AB":
        spent.do("cast_vote", member=member, in_favour=True)
    house.do("resign_from_service", service="forexclear", member="B", effective_on="2025-06-12")
    house.default("A", "D2", at="2025-06-12")
    house.join("forexclear", N=M)
    spent.do("close_ballot")
    closed = house.events("ballot_closed")[0]
    assert (closed["carried"], closed["count"]["eligible"]) == (True, 3)


def test_a_default_long_after_completion_has_caps_of_its_own_though_a_loss_remains(house):
    spent = under("2013", house, "repoclear", loss=400, E=0).start()
    spent.day(11, A=400)
    spent.do("complete_default_management")
    house.default("E", "D2", at="2025-06-23")
    house.lose("repoclear", 30 * M, "D2")
    spent.start(default="D2").day(24, A=30, fields={"default": "D2"})
    # Its own Capped Amount meets 20.
    assert in_millions(house.waterfall("repoclear", "D2")["haircuts"]) == {"A": 5, "B": 3, "C": 2}


def test_a_member_that_leaves_one_rates_service_votes_with_both_contributions(house):
    house.join("listed_rates", B=10 * M)
    spent = Spent(house, "swapclear").start()
    house.do("resign_from_service", service="swapclear", member="B", effective_on="2025-06-11")
    house.at = "2025-06-11"
    # CS4(a): 50 + 30 + 10 of 110 is more than three quarters.
    assert spent.ballot(A=True, B=True, C=False)["carried"]
