"""What is due in a loss distribution and a closure. The notice is on Tuesday 10 June 2025."""

from datetime import date

from tests.endgame import Spent
from tests.enquiries.test_next_steps import listed
from tests.house import M


def steps(house, command):
    return [each for each in listed(house) if each.command == command]


def test_one_invitation_serves_each_default_of_a_default_period(house):
    spent = Spent(house, E=0)
    house.default("E", "D2")
    house.lose("forexclear", 200 * M, "D2")
    house.do("call_unfunded", default="D2", service="forexclear")
    house.do("settle_calls", service="forexclear")
    house.attribute("D1")
    house.attribute("D2")
    assert "D2" in {each.default for each in steps(house, "invite_voluntary_payments")}
    spent.do("invite_voluntary_payments")
    assert steps(house, "invite_voluntary_payments") == []


def test_charges_and_their_ballot_are_still_due_after_completion(house):
    spent = Spent(house, "repoclear", loss=520).start()
    spent.day(11, A=520)
    spent.do("complete_default_management")
    spent.do("open_ballot", closes_on="2025-06-13", at="2025-06-12")
    assert [each.member for each in steps(house, "cast_vote")] == ["A", "B", "C"]
    assert [each.due_on for each in steps(house, "close_ballot")] == [date(2025, 6, 13)]
    assert [each.due_on for each in steps(house, "record_cash_flows")] == [date(2025, 6, 12)]


def test_non_defaulters_can_volunteer_until_the_account_on_the_next_business_day(house):
    spent = Spent(house, "repoclear").start()
    spent.do("end_loss_distribution")
    spent.do("invite_voluntary_payments", at="2025-06-12")
    spent.do("determine_insufficient_resources", at="2025-06-13")
    house.default("C", "D2")
    assert [each.member for each in steps(house, "record_voluntary_payment")] == ["A", "B"]
    assert [each.due_on for each in steps(house, "close_service")] == [date(2025, 6, 16)]
