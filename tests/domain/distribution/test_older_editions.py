"""What the cases of the older editions cannot show: their refusals. Amounts are in millions."""

import pytest

from tests.endgame import under
from tests.house import M


def test_no_haircut_is_made_on_the_day_that_a_member_would_reach_its_cap(house):
    spent = under("2013", house, "swapclear", loss=400).start()  # resources of 240
    spent.day(11, A=339)
    assert spent.day(12, "cap_reached", A=1).rule == "S9(a)"
    assert not spent.ballot(A=True, B=True)["carried"]
    spent.refused("proposal_not_allowed", "open_ballot", cut_off="2025-07-01")
    assert spent.ballot({"increase": 3}, A=True, B=True, C=True)["carried"]
    spent.day(30, A=300)
    assert spent["haircuts"] == {"A": 399}


def test_repoclear_of_2013_needs_each_members_margin_to_close(house):
    spent = under("2013", house, "repoclear").start()
    spent.refused("no_voluntary_payments", "invite_voluntary_payments")
    spent.refused("proposal_not_allowed", "open_ballot", increase=2)
    spent.do("end_loss_distribution")
    spent.do("determine_insufficient_resources")
    spent.refused("margin_required", "close_service", at="2025-06-11", accounts=[{"member": "A"}])


def test_a_recovery_under_l9_repays_the_insurer_before_contributions(house):
    spent = under("2016", house, "listed_rates", loss=90, calls=False)
    house.do("issue_rule19_certificate", default="D1", insurance={"listed_rates": 10 * M})
    house.do("reattribute_losses", default="D1")
    spent.do("record_recovery", amount=20 * M)
    assert spent["recovered"] == {"A": 5, "B": 3, "C": 2}


def test_the_general_fund_has_neither_a_loss_distribution_nor_a_closure(house):
    spent = under("2012-05", house, "equities", calls=False)
    spent.refused("no_loss_distribution", "start_loss_distribution")
    spent.refused("no_closure", "determine_insufficient_resources")


@pytest.mark.parametrize(
    ("edition", "service", "rule"),
    [
        ("2013", "equities", "E8(f)"),
        ("2013", "listed_rates", "L8(f)"),
        ("2016", "listed_rates", "L8(f)"),
    ],
)
def test_a_ballot_waits_for_a_day_that_the_caps_cannot_meet(house, edition, service, rule):
    spent = under(edition, house, service, loss=340).start()  # 240, and caps of 100
    spent.refused("proposal_not_allowed", "open_ballot")
    assert spent.refused("proposal_not_allowed", "open_ballot", at="2025-06-11").rule == rule
    spent.day(11)
    spent.refused("proposal_not_allowed", "open_ballot")
    spent.lose(1)
    spent.refused("proposal_not_allowed", "open_ballot", at="2025-06-14")
    spent.do("open_ballot")
