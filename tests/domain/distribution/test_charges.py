"""R10 and E10. Contributions are 50, 30 and 20, and the resources 220, in millions."""

import pytest

from tests.endgame import Spent, in_millions, under
from tests.house import M


def test_repoclear_charges_by_contribution_whoever_gains(house):
    spent = Spent(house, "repoclear").start()
    spent.day(11, C=250, fields={"transfer_cost": 10 * M})
    assert spent["haircuts"] == {"A": 20, "B": 12, "C": 8}
    spent.day(12, C=40)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 40, "B": 24, "C": 16}, 0)


def test_a_charge_has_no_rebate(house):
    spent = Spent(house, "repoclear").start()
    spent.day(11, C=300)
    spent.day(12, C=-50)
    assert spent["haircuts"] == {"A": 40, "B": 24, "C": 16}


def test_repoclear_charges_stop_at_twice_the_contribution_until_a_ballot(house):
    spent = Spent(house, "repoclear", loss=520).start()
    spent.day(11, A=520)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 100, "B": 60, "C": 40}, 100)
    assert spent.last("loss_distribution_limit_reached", "limits") == spent["haircuts"]
    spent.day(12)
    assert spent["uncovered"] == 100
    spent.ballot(A=True, B=True)
    spent.day(13)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 150, "B": 90, "C": 60}, 0)


def test_equities_charges_for_the_loss_on_the_books_and_then_halts(house):
    spent = Spent(house, "equities", loss=520).start()
    # E10(a) has no term for flows or transfer costs.
    spent.day(11, fields={"transfer_cost": 7 * M}, A=900)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 150, "B": 90, "C": 60}, 0)
    assert spent.day(12, "trigger_event").rule == "E10(b)"


def test_only_a_charge_that_is_paid_meets_the_loss_and_none_is_levied_twice(house):
    spent = Spent(house, "equities").start()
    spent.day(11, fields={"paid": False})
    spent.do("record_charge_payment", member="A")
    spent.do("record_charge_payment", member="B", amount=4 * M)
    spent.refused("payment_exceeds_due", "record_charge_payment", member="B", amount=21 * M)
    spent.refused("payment_exceeds_due", "record_charge_payment", member="A")
    spent.day(12)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 40, "B": 4}, 36)


def test_the_charge_of_a_member_that_defaults_falls_on_the_others(house):
    spent = Spent(house, "equities").start()
    spent.day(11, fields={"paid": False})
    spent.do("record_charge_payment", member="A")
    spent.do("record_charge_payment", member="B")
    house.do("issue_default_notice", default="D2", member="C", ground="5(f)")
    spent.day(12)
    assert (spent["haircuts"], spent["uncovered"]) == ({"A": 50, "B": 30}, 0)


def test_surplus_liquidity_refills_contributions_and_the_rest_is_returned(house):
    spent = Spent(house, "equities").start()
    spent.day(11, fields={"liquidity": 130 * M})
    assert spent["haircuts"] == {"A": 40, "B": 24, "C": 16}
    spent.do("complete_default_management")
    spent.refused("more_than_paid", "return_distribution_surplus", liquidity_spent=131 * M)
    spent.do("return_distribution_surplus", liquidity_spent=10 * M)
    assert spent.members("funded") == {"A": 50, "B": 30, "C": 20}
    assert spent.last("liquidity_amounts_returned", "returned") == {"A": 10, "B": 6, "C": 4}


def test_a_sponsored_members_agents_pay_its_charge(house):
    spent = Spent(house, "repoclear").start()
    house.do(
        "appoint_agents", service="repoclear", member="A", agents={"OAK": "0.75", "YEW": "0.25"}
    )
    spent.day(11, C=300)
    postings = house.events("loss_distribution_charges_paid")[0]["postings"]
    paid = {x["source"].split("/")[-1]: x["amount"] for x in postings if "/agent/" in x["source"]}
    assert in_millions(paid) == {"OAK": 30, "YEW": 10}


@pytest.mark.parametrize(("edition", "resources"), [("2025-01", 220), ("2013", 240)])
def test_repoclear_does_not_levy_a_late_charge_again(house, edition, resources):
    spent = under(edition, house, "repoclear", loss=resources + 30).start()
    spent.day(11, A=resources + 20, fields={"paid": False})
    spent.do("record_charge_payment", member="B")
    spent.do("record_charge_payment", member="C")
    # A has yet to pay its 10 of the first 20. Only the new 10 is levied.
    spent.day(12, A=10, fields={"paid": False})
    assert spent.last("loss_distribution_charges_levied", "charges") == {"A": 5, "B": 3, "C": 2}
    for member in "ABC":
        spent.do("record_charge_payment", member=member)
    assert spent["haircuts"] == {"A": 15, "B": 9, "C": 6}


@pytest.mark.parametrize("recovery", [0, 10, 20, 25])
def test_those_that_pay_on_time_bear_nothing_of_a_late_payers_share(house, recovery):
    spent = Spent(house, "repoclear", loss=240).start()
    spent.day(11, A=250, fields={"paid": False})
    for member in "BC":
        spent.do("record_charge_payment", member=member)
    spent.do("record_charge_payment", member="A", amount=10 * M)
    if recovery:
        spent.do("record_recovery", amount=recovery * M)
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    # They have paid 10, 9 and 6 for a loss of 20, and A's other 5 is not needed.
    paid, recovered = spent["haircuts"], spent["recovered"]
    for member, tenths in {"A": 5, "B": 3, "C": 2}.items():
        assert 10 * (paid[member] - recovered.get(member, 0)) == tenths * (20 - recovery)
    assert in_millions(house.events("loss_distribution_returned")[0]["withdrawn"]) == {"A": 5}
    spent.refused("nothing_to_return", "return_distribution_surplus")


def test_a_fall_in_the_loss_does_not_let_off_a_member_that_has_yet_to_pay(house):
    spent = Spent(house, "equities").start()
    spent.day(11, fields={"paid": False})
    for member in "BC":
        spent.do("record_charge_payment", member=member)
    house.do("record_margin_cover", default="D1", service="equities", amount=60 * M)
    house.attribute()
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    # Of the 20 that is needed, A still owes its 10.
    assert spent.last("loss_distribution_returned", "withdrawn") == {"A": 30}
    spent.refused("nothing_to_return", "return_distribution_surplus")
    spent.do("record_charge_payment", member="A")
    spent.do("return_distribution_surplus")
    assert spent["haircuts"] == {"A": 10, "B": 6, "C": 4}


def test_a_defaulters_charge_repays_those_that_bore_it_meanwhile(house):
    spent = Spent(house, "equities").start()
    spent.day(11, fields={"paid": False})
    for member in "AB":
        spent.do("record_charge_payment", member=member)
    house.default("C", "D2")
    spent.day(12)
    house.do("record_margin_cover", default="D2", service="equities", amount=16 * M)
    house.do("attribute_losses", default="D2")
    assert spent["haircuts"] == {"A": 50, "B": 30, "C": 16}
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    assert spent["haircuts"] == {"A": 40, "B": 24, "C": 16}
