"""F11, CS6, R12 and E12. The resources are 220 and the loss 300, in millions."""

from tests.endgame import Spent, in_millions
from tests.house import M


def accounts(cash_margin=None, **close_out):
    margin = cash_margin or {}
    return [
        {"member": member, "close_out": amount * M, "cash_margin": margin.get(member, 0) * M}
        for member, amount in close_out.items()
    ]


def close(spent, rows, **fields):
    spent.do("determine_insufficient_resources", without_invitation=True)
    day = spent.house.events("insufficient_resources_determined")[0]["close_out_on"]
    spent.do("close_service", at=day, accounts=rows, **fields)
    return spent.last("final_account_taken", "net_sums")


def test_what_the_clearing_house_owes_is_cut_pro_rata(house):
    spent = Spent(house)
    assert close(spent, accounts(A=150, B=50, C=-120)) == {"A": 90, "B": 30, "C": -120}
    assert (spent["applied"]["closure"], spent["uncovered"]) == (80, 0)


def test_haircuts_are_repaid_through_the_account_and_cut_with_it(house):
    spent = Spent(house).start()
    spent.day(11, A=300)
    # A claims 80 - 20 and B 140, against the 120 that C owes.
    assert close(spent, accounts(A=-20, B=140, C=-120)) == {"A": 36, "B": 84, "C": -120}
    assert (spent["haircuts"], spent["applied"]["closure"]) == ({}, 80)
    spent.do("record_recovery", amount=24 * M)
    assert spent["recovered"] == {"A": 24}


def test_margin_is_repaid_as_far_as_the_assets_go(house):
    rows = accounts({"A": 100, "C": 300}, A=150, B=50, C=-120)
    assert close(Spent(house), rows, assets=200 * M) == {"A": 140, "B": 30, "C": 30}


def test_an_unpaid_unfunded_call_is_set_off_and_meets_the_loss(house):
    spent = Spent(house, calls=False)
    house.do("call_unfunded", default="D1", service="forexclear")
    # After the calls the balances are 150, 50 and -120, as if they had been paid.
    assert close(spent, accounts(A=200, B=80, C=-100)) == {"A": 90, "B": 30, "C": -120}
    assert (spent["applied"]["unfunded"], spent.members("due")) == (100, {})


def test_contributions_that_are_left_are_repaid(house):
    spent = Spent(house, loss=70, calls=False)
    spent.do("determine_insufficient_resources", without_invitation=True, expected_loss=500 * M)
    spent.do("close_service", at="2025-06-11", accounts=accounts(A=10, B=-10))
    assert spent.last("final_account_taken", "net_sums") == {"A": 35, "B": 5, "C": 10}
    assert spent.members("funded") == {}


def test_loss_that_the_accounts_do_not_hold_stays_uncovered(house):
    spent = Spent(house)
    assert close(spent, accounts(A=100, C=-70)) == {"A": 70, "C": -70}
    assert spent["uncovered"] == 50


def test_repoclear_shares_its_shortfall_by_contribution(house):
    spent = Spent(house, "repoclear")
    refusal = spent.refused("distribution_not_concluded", "determine_insufficient_resources")
    assert "start_loss_distribution" in refusal.message
    spent.start().refused("distribution_not_concluded", "determine_insufficient_resources")
    spent.day(11, A=230, fields={"paid": False})
    spent.do("end_loss_distribution")
    # Charges of 5, 3 and 2 are set off, and the other 70 is shared as 35, 21 and 14.
    assert close(spent, accounts(A=100, B=-20)) == {"A": 60, "B": -44, "C": -16}
    spent.do("record_recovery", amount=75 * M)
    assert spent["recovered"] == {"A": 37.5, "B": 22.5, "C": 15}


def test_equities_closes_with_no_invitation_and_returns_its_charges(house):
    spent = Spent(house, "equities").start()
    spent.day(11)
    spent.do("determine_insufficient_resources")
    spent.do("close_service", at="2025-06-12", accounts=accounts(A=80, B=16, C=-96))
    assert spent.last("final_account_taken", "net_sums") == {"A": 60, "B": 20, "C": -80}


def test_the_steps_come_in_order(house):
    spent = Spent(house)
    rows = accounts(A=80)
    spent.refused("determination_required", "close_service", accounts=rows)
    spent.refused("invitation_required", "determine_insufficient_resources")
    spent.do("invite_voluntary_payments")
    spent.refused("payment_window_open", "determine_insufficient_resources")
    house.at = "2025-06-11"
    spent.refused("close_out_day_fixed", "determine_insufficient_resources", close_out_on=house.at)
    spent.do("determine_insufficient_resources")
    spent.refused("service_closed", "determine_insufficient_resources")
    spent.refused("service_closed", "start_loss_distribution")
    spent.refused("out_of_order", "close_service", accounts=rows)
    house.at = "2025-06-12"
    house.refused("service_not_closed", "pay_closure_instalment", fund="forexclear")
    spent.refused("loss_not_recorded", "close_service", accounts=accounts(A=81))
    spent.refused("already_in_default", "close_service", accounts=accounts(D=1))
    spent.do("close_service", accounts=rows)
    spent.refused("service_closed", "close_service", accounts=rows)
    house.refused("service_closed", "revise_loss", default="D1", loss=1, amount=1)
    house.refused("service_closed", "set_contribution", service="forexclear", member="A", amount=1)


def test_instalments_follow_what_has_come_in_and_a_bad_debt_is_shared(house):
    spent = Spent(house)
    close(spent, accounts({"B": 50}, A=150, B=50, C=-120))

    def do(type, **fields):
        house.do(type, fund="forexclear", **fields)
        return spent.last("net_sums_settled", "paid")

    assert do("pay_closure_instalment") == {"B": 50}
    house.refused("not_in_hand", "pay_closure_instalment", fund="forexclear")
    house.refused("payment_exceeds_due", "record_closure_payment", fund="forexclear", member="A")
    do("record_closure_payment", member="C", amount=80 * M)
    assert do("pay_closure_instalment", amount=40 * M) == {"A": 30, "B": 10}
    do("write_off_closure_sum", member="C", costs=4 * M)
    assert in_millions(house.events("net_sums_redetermined")[0]["shares"]) == {"A": 33, "B": 11}
    assert do("pay_closure_instalment") == {"A": 27, "B": 9}


def test_a_closed_fund_has_no_size_and_no_contributions_to_maintain(house):
    spent = Spent(house)
    close(spent, accounts(A=150, B=50, C=-120))
    assert (spent.members("determined"), spent.members("due")) == ({"D": 20}, {})
    assert house.state()["funds"]["forexclear"]["amount"] == "0.00"


def closed_with_a_clients_loss(house):
    """The client's loss of 40 came last, so it is half of the 80 by which claims were cut."""
    spent = Spent(house, loss=260)
    house.lose("forexclear", 40 * M, account="client")
    close(spent, accounts(A=150, B=50, C=-120))
    return spent


def late_cover(house, amount, service="forexclear", **fields):
    house.do("record_margin_cover", default="D1", service=service, amount=amount * M, **fields)


def test_a_clients_late_cover_repays_its_loss_and_the_rest_is_its_own(house):
    spent = closed_with_a_clients_loss(house)
    late_cover(house, 30, account="client")
    house.do("reattribute_losses", default="D1")
    late_cover(house, 25, account="client")
    house.refused("others_bore_loss", "certify_net_sums", default="D1", accounts=["client"])
    house.do("reattribute_losses", default="D1")
    house.refused("nothing_to_reattribute", "reattribute_losses", default="D1")
    assert (spent["applied"]["closure"], spent["recovered"]) == (40, {})
    assert in_millions(house.events("shortfall_redetermined")[0]["changes"]) == {
        "A": -22.5,
        "B": -7.5,
    }
    house.do("certify_net_sums", default="D1")
    sums = house.state()["defaults"]["D1"]["accounts"]
    assert in_millions(sums["client"]["net_sums"]) == {"USD": 15}
    assert in_millions(sums["house"]["net_sums"]) == {"USD": -260}
    house.do("return_client_entitlement", default="D1", account="client")
    assert spent.last("client_entitlement_returned", "amount") == 15
    house.check()


def test_late_house_cover_repays_all_that_others_bore_and_the_rest_is_surplus(house):
    spent = closed_with_a_clients_loss(house)
    spent.do("complete_default_management")
    late_cover(house, 290)
    house.refused("others_bore_loss", "return_surplus", default="D1")
    house.do("reattribute_losses", default="D1")
    # The client's cover then takes the place of the house's.
    late_cover(house, 40, account="client")
    house.do("reattribute_losses", default="D1")
    assert spent["recovered"] == {"A": 100, "B": 60, "C": 40}
    house.do("return_surplus", default="D1")
    assert spent.last("surplus_returned", "margin_cover") == 290 - 280 + 40


def test_late_cover_in_another_currency_is_converted(house):
    house.join("equities", D=0)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    spent = closed_with_a_clients_loss(house)
    late_cover(house, 50, "equities", account="client")
    house.do("reattribute_losses", default="D1")
    assert spent["applied"]["closure"] == 40
    left = house.state()["defaults"]["D1"]["accounts"]["client"]["cover"]
    assert in_millions(left) == {"equities": 18}


def test_the_account_is_the_same_if_the_calls_that_were_paid_had_not_been_attributed(house):
    spent = Spent(house, calls=False)
    house.do("call_unfunded", default="D1", service="forexclear")
    house.do("settle_calls", service="forexclear")
    assert close(spent, accounts(A=150, B=50, C=-120)) == {"A": 90, "B": 30, "C": -120}
    assert spent["uncovered"] == 0
