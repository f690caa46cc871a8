"""Rule 28, F12, CS8, R13 and E11, in millions."""

import pytest

from domain.core.errors import Malformed
from tests.endgame import Spent, in_millions, under
from tests.house import M


@pytest.mark.parametrize(
    ("amount", "recovered", "retained"),
    [
        (30, {"B": 30}, 0),
        (70, {"B": 60, "C": 10}, 0),
        (180, {"A": 50, "B": 90, "C": 40}, 0),
        (300, {"A": 100, "B": 120, "C": 60}, 20),
    ],
)
def test_haircuts_then_voluntary_payments_then_contributions(house, amount, recovered, retained):
    spent = Spent(house).start()
    spent.do("invite_voluntary_payments")
    spent.do("record_voluntary_payment", member="C", amount=20 * M)
    spent.day(11, B=300)
    for part in (amount - 10, 10):
        spent.do("record_recovery", amount=part * M)
    assert spent["recovered"] == recovered
    assert sum(in_millions(x["retained"]) for x in house.events("recovery_applied")) == retained
    assert spent["borne"] == {"A": 100, "B": 60, "C": 40}


def test_a_member_that_left_years_ago_is_repaid(house):
    spent = Spent(house, loss=70, calls=False)
    spent.do("complete_default_management")
    house.do("retire_member", member="C", effective_on="2025-12-01")
    house.do("repay_contribution", at="2025-12-01", service="forexclear", member="C")
    assert house.events("service_left")
    spent.do("record_recovery", at="2031-01-06", amount=10 * M)
    assert spent["recovered"] == {"A": 5, "B": 3, "C": 2}


def test_a_recovery_follows_a_haircut_that_is_refunded(house):
    spent = Spent(house).start()
    spent.day(11, A=300)
    spent.do("record_recovery", amount=30 * M)
    spent.day(12, A=-300, B=300)
    assert (spent["haircuts"], spent["recovered"]) == ({"B": 80}, {"B": 30})
    assert spent.members("due") == {"A": 30}


def test_a_recovery_for_every_fund_is_shared_pari_passu(house):
    house.join("forexclear", A=100, D=1)
    house.join("equities", B=100, D=1)
    house.default("D")
    house.do("record_loss", default="D1", service="forexclear", amount=51)
    house.lose("equities", 61)
    house.refused("missing_rate", "record_recovery", default="D1", currency="GBP", amount=50)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    house.do("record_recovery", default="D1", currency="GBP", amount=50)  # half of 40 + 60
    assert house.waterfall("forexclear")["recovered"] == {"A": 25}
    assert house.waterfall("equities")["recovered"] == {"B": 30}
    house.do("record_recovery", default="D1", currency="GBP", amount=50)
    house.refused("nothing_to_repay", "record_recovery", default="D1", currency="GBP", amount=1)


def test_a_recovery_names_a_fund_or_a_currency(house):
    with pytest.raises(Malformed, match="`fund`"):
        house.submit("record_recovery", default="D1", amount=1)


def test_haircuts_come_first_although_they_have_not_yet_met_the_loss(house):
    spent = Spent(house, calls=False)
    house.do("call_unfunded", default="D1", service="forexclear")
    house.do("settle_calls", service="forexclear")
    spent.start().day(11, B=300)
    spent.do("record_recovery", amount=90 * M)
    assert spent["recovered"] == {"A": 5, "B": 83, "C": 2}
    house.do("attribute_losses", default="D1")
    assert (spent["applied"]["loss_distribution"], spent["uncovered"]) == (80, 0)


def test_a_surplus_of_haircuts_that_a_recovery_has_repaid_passes_down_the_order(house):
    spent = Spent(house, loss=250).start()
    spent.day(11, B=300)
    spent.do("record_recovery", amount=70 * M)
    assert (spent["haircuts"], spent["recovered"]) == ({"B": 80}, {"B": 70})
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    # The loss needed 30 of the haircut, so 40 of the recovery is for the contributions.
    assert (spent["haircuts"], spent["recovered"]) == ({"B": 30}, {"A": 20, "B": 42, "C": 8})
    spent.refused("nothing_to_return", "return_distribution_surplus")


def test_what_the_house_bore_last_in_2013_has_no_share_beside_the_members(house):
    spent = under("2013", house, "repoclear", loss=440).start()
    spent.day(11, A=440)
    spent.do("end_loss_distribution")
    spent.do("determine_insufficient_resources")
    rows = [{"member": x, "close_out": 100 * M * (x == "A"), "margin_at_default": 0} for x in "ABC"]
    spent.do("close_service", at="2025-06-12", accounts=rows)
    spent.do("record_recovery", amount=160 * M)
    # R9(e): half of the Capped Amount of 20, contributions of 200 and charges of 100.
    assert spent["applied"]["clearing_house"] == 100
    assert spent["recovered"] == {"A": 75, "B": 45, "C": 30}


def test_the_house_keeps_nothing_of_a_voluntary_payment_that_rule_36_does_not_rank(house):
    spent = under("2013", house, "swapclear", loss=270)
    spent.do("invite_voluntary_payments")
    spent.do("record_voluntary_payment", member="C", amount=30 * M)
    spent.do("record_recovery", amount=210 * M)
    assert spent["recovered"] == {"A": 100, "B": 60, "C": 50}


def test_a_recovery_repays_only_its_own_defaults_part_of_the_charges_that_a_closure_cut(house):
    spent = Spent(house, "equities", loss=260).start()
    spent.day(11)
    house.join("equities", E=0)
    house.default("E", "D2")
    house.lose("equities", 100 * M, "D2")
    spent.start(default="D2").day(12, fields={"default": "D2"})
    spent.do("determine_insufficient_resources")
    spent.do("close_service", at="2025-06-13", accounts=[])
    spent.do("record_recovery", amount=400 * M)
    # They lost 200 of contributions and 40 of charges to D1. The other 100 was for D2.
    assert spent["recovered"] == {"A": 120, "B": 72, "C": 48}
