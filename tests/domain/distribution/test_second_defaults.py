"""What a second default changes in a Loss Distribution Period. Amounts are in millions.

With E, which holds 20, the resources are 260, and 280 in 2013.
"""

import pytest

from tests.endgame import Spent, under
from tests.house import M


@pytest.mark.parametrize(
    ("loss", "gain", "haircut"),
    [
        # The first default lacks 40, whatever is left of the second's Capped Amount of 20.
        (0, 320, 40),
        (5, 325, 40),
        (30, 350, 50),
        # Flows beyond the recorded losses may be the second's loss.
        (0, 335, 40),
        (0, 350, 50),
    ],
)
def test_a_later_defaults_capped_amount_is_available_for_its_own_loss_alone(
    house, loss, gain, haircut
):
    spent = under("2013", house, "swapclear", loss=320, E=20).start()
    house.default("E", "D2", at="2025-06-11")
    if loss:
        house.lose("swapclear", loss * M, "D2")
    spent.day(12, A=gain)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": haircut}, 0)


@pytest.fixture
def well_covered(house):
    """The first default lacks 40. The second has 70 of cover to spare, which cannot meet that."""

    def build(service):
        spent = Spent(house, service, E=20).start()
        house.default("E", "D2", at="2025-06-11")
        house.do("record_margin_cover", default="D2", service=service, amount=100 * M)
        house.lose(service, 30 * M, "D2")
        return spent

    return build


@pytest.mark.parametrize(
    ("service", "paid"), [("forexclear", {"A": 40}), ("repoclear", {"A": 20, "B": 12, "C": 8})]
)
def test_a_later_defaulters_surplus_is_no_resource(well_covered, service, paid):
    spent = well_covered(service)
    spent.day(12, A=330)
    assert (spent["haircuts"], spent["uncovered"]) == (paid, 0)


def test_an_invitations_shortfall_is_not_lessened_by_another_defaulters_surplus(well_covered):
    spent = well_covered("forexclear")
    spent.do("invite_voluntary_payments")
    assert spent.last("voluntary_payments_invited", "shortfall") == 40


@pytest.mark.parametrize("service", ["equities", "repoclear"])
def test_a_member_is_charged_for_a_day_before_its_notice_whenever_it_is_recorded(house, service):
    spent = Spent(house, service, loss=320, E=20).start()
    house.default("E", "D2", at="2025-06-12")
    spent.day(11, A=320, fields={"at": "2025-06-12"})
    assert spent["haircuts"] == {"A": 25, "B": 15, "C": 10, "E": 10}


def test_a_member_keeps_its_cap_for_a_day_before_its_notice(house):
    spent = under("2013", house, "swapclear", loss=400, E=20).start()
    house.default("E", "D2", at="2025-06-12")
    spent.day(11, "cap_reached", {"at": "2025-06-12"}, E=400)


@pytest.mark.parametrize(("is_carried", "code"), [(True, None), (False, "distribution_over")])
def test_a_trigger_event_is_not_undone_by_the_default_of_its_member(house, is_carried, code):
    spent = Spent(house, loss=700, E=20).start()
    spent.day(11, E=700)
    house.default("E", "D2", at="2025-06-13")
    spent.day(16, "trigger_event", A=10)
    spent.ballot(A=is_carried, B=True)
    # E's 440 is beyond the revised 400 too, but only a non-defaulter has a new Trigger Event.
    spent.day(16, code, A=10)
