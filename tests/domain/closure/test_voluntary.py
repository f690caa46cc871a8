"""F10, CS5 and R11. The resources are 220 and the loss 300, in millions."""

import pytest

from tests.endgame import Spent
from tests.house import M


def invited(house, **options):
    spent = Spent(house, **options)
    spent.do("invite_voluntary_payments")
    return spent


def test_a_payment_that_is_accepted_meets_the_loss(house):
    spent = invited(house)
    assert spent.last("voluntary_payments_invited", "shortfall") == 80
    spent.do("record_voluntary_payment", member="A", amount=30 * M)
    spent.do("record_voluntary_payment", member="B", amount=9 * M, accepted=False)
    assert (spent["applied"]["voluntary"], spent["uncovered"]) == (30, 50)


def test_payments_come_from_non_defaulters_by_the_next_business_day(house):
    spent = Spent(house)
    spent.refused("invitation_required", "record_voluntary_payment", member="A", amount=1)
    spent.do("invite_voluntary_payments", at="2025-06-13")
    spent.refused("already_in_default", "record_voluntary_payment", member="D", amount=1)
    spent.do("record_voluntary_payment", at="2025-06-16", member="A", amount=1)
    late = {"at": "2025-06-17", "member": "B", "amount": 1}
    assert spent.refused("payment_window_closed", "record_voluntary_payment", **late).rule == "F10"


def test_they_are_invited_only_for_a_shortfall(house):
    Spent(house, loss=220).refused("trigger_not_met", "invite_voluntary_payments")


def test_equities_has_none(house):
    Spent(house, "equities").refused("no_voluntary_payments", "invite_voluntary_payments")


def test_a_payment_is_a_resource_and_so_lessens_the_haircuts(house):
    spent = invited(house).start()
    spent.day(11, A=300)
    spent.do("record_voluntary_payment", member="B", amount=30 * M)
    spent.day(12)
    assert (spent["haircuts"], spent["applied"]["voluntary"]) == ({"A": 50}, 30)


def test_what_is_unused_counts_as_contributions_when_the_default_period_ends(house):
    spent = invited(house, service="swapclear")
    spent.do("record_voluntary_payment", member="A", amount=75 * M)
    spent.do("record_voluntary_payment", member="B", amount=25 * M)
    spent.refused("management_not_completed", "credit_voluntary_payments")
    spent.do("complete_default_management")
    spent.refused("default_period_running", "credit_voluntary_payments", at="2025-07-01")
    spent.do("credit_voluntary_payments", at="2025-07-15")
    assert spent.members("funded") == {"A": 15, "B": 5}
    spent.refused("nothing_to_return", "credit_voluntary_payments")
    spent.do("record_recovery", amount=80 * M)
    assert spent["recovered"] == {"A": 60, "B": 20}


def two_defaults(house):
    """With E the resources are 260, so D1 lacks 40. D2 lacks 60."""
    spent = Spent(house, E=20)
    house.default("E", "D2")
    house.lose("forexclear", 60 * M, "D2")
    spent.do("invite_voluntary_payments")
    return spent


def test_one_invitation_serves_every_default_of_the_period(house):
    spent = two_defaults(house)
    assert spent.last("voluntary_payments_invited", "shortfall") == 100
    spent.do("record_voluntary_payment", member="A", amount=75 * M)
    spent.do("record_voluntary_payment", default="D2", member="B", amount=25 * M)
    assert (spent["uncovered"], house.waterfall("forexclear", "D2")["uncovered"]) == (0, 0)
    spent.do("record_recovery", default="D2", amount=60 * M)
    assert house.waterfall("forexclear", "D2")["recovered"] == {"A": 45 * M, "B": 15 * M}


def test_a_determination_waits_for_payments_whichever_default_it_names(house):
    spent = two_defaults(house)
    spent.refused("payment_window_open", "determine_insufficient_resources", default="D2")
    spent.do("record_voluntary_payment", member="A", amount=70 * M)
    spent.do("determine_insufficient_resources", default="D2", at="2025-06-11")
    rows = [{"member": "B", "close_out": 30 * M}]
    spent.do("close_service", default="D2", at="2025-06-12", accounts=rows)
    assert spent.last("final_account_taken", "shortfall") == 30


# The Default Period ends on 14 July.
@pytest.mark.parametrize(("notice", "uncovered"), [("2025-07-14", 10), ("2025-07-15", 60)])
def test_what_is_unused_meets_a_later_default_until_the_period_ends(house, notice, uncovered):
    spent = invited(house, E=20)
    spent.do("record_voluntary_payment", member="A", amount=90 * M)
    spent.do("complete_default_management", at="2025-06-12")
    house.default("E", "D2", at=notice)
    house.lose("forexclear", 60 * M, "D2")
    assert house.waterfall("forexclear", "D2")["uncovered"] == uncovered * M


def test_a_loss_that_falls_and_rises_again_still_has_the_payment_that_was_recovered(house):
    spent = invited(house)
    spent.do("record_voluntary_payment", member="A", amount=80 * M)
    spent.do("record_recovery", amount=30 * M)
    spent.do("complete_default_management")
    for amount in (220, 300):
        house.do("revise_loss", default="D1", loss=1, amount=amount * M)
    house.attribute()
    assert (spent["uncovered"], spent["recovered"]) == (0, {"A": 30})
