"""What a closure takes in, whom it cuts, and the days that it keeps to."""

import pytest

from domain.core.tallies import plus
from tests.endgame import Spent, in_millions, under
from tests.house import M


def close(spent, at, default="D1", fields=None, **close_outs):
    rows = [{"member": member, "close_out": x * M} for member, x in close_outs.items()]
    outcome = spent.do("close_service", default=default, at=at, accounts=rows, **fields or {})
    return [each.code for each in outcome.warnings if each.code != "member_left_out"]


def part(house, name):
    accounts = house.events("final_account_taken")[-1]["accounts"]
    return in_millions({member: its[name] for member, its in accounts.items()})


@pytest.mark.parametrize(
    ("second_notice", "close_on", "repaid", "cut"),
    [
        ("2025-06-17", "2025-06-18", {"A": 100}, {"A": 50, "B": 150}),
        # The Default Period ends on 14 July, so the first haircut stays final.
        ("2025-07-15", "2025-07-16", {}, {"B": 100}),
    ],
)
def test_a_closure_repays_every_haircut_of_its_default_period(
    house, second_notice, close_on, repaid, cut
):
    spent = Spent(house, loss=360, E=20).start()
    spent.day(11, A=360)
    spent.do("complete_default_management", at="2025-06-12")
    house.default("E", "D2", at=second_notice)
    house.lose("forexclear", 100 * M, "D2")
    spent.do("determine_insufficient_resources", default="D2", without_invitation=True)
    close(spent, close_on, "D2", B=300, C=-200)
    assert (part(house, "distribution_repaid"), part(house, "share_of_shortfall")) == (repaid, cut)


def test_unfunded_contributions_can_be_called_until_the_final_account(house):
    spent = Spent(house, "equities", loss=180, calls=False)
    warnings = spent.do("determine_insufficient_resources").warnings
    assert [each.code for each in warnings] == ["unfunded_not_called"]
    house.do("call_unfunded", default="D1", service="equities")
    assert close(spent, "2025-06-11", C=60) == []
    assert part(house, "share_of_shortfall") == {}
    assert spent["applied"]["unfunded"] == 60
    house.refused("service_closed", "call_unfunded", default="D1", service="equities")


@pytest.mark.parametrize(
    ("named", "warnings", "cut"),
    [
        (None, ["taken_as_co_operating"], {"A": 100}),
        (["LINK"], [], {"A": 100}),
        ([], [], {"A": 50, "LINK": 50}),
    ],
)
def test_a_co_operating_house_is_not_cut(house, named, warnings, cut):
    house.do("admit_member", member="LINK", services=["equities"])
    spent = Spent(house, "equities", loss=320)
    spent.do("determine_insufficient_resources")
    rows = [{"member": "A", "close_out": 0}]
    spent.refused(
        "not_eligible", "close_service", accounts=rows, co_operating=["A"], at="2025-06-11"
    )
    fields = {"co_operating": named}
    assert close(spent, "2025-06-11", fields=fields, A=200, LINK=200, B=-300) == warnings
    assert part(house, "share_of_shortfall") == cut


def test_liquidity_amounts_are_charged_each_day_and_come_into_the_final_account(house):
    spent = Spent(house, "equities", loss=260).start()
    spent.day(10, "not_in_this_method", {"liquidity": M})
    spent.day(11, fields={"liquidity": 10 * M})
    spent.day(12, fields={"liquidity": 50 * M})
    spent.do("determine_insufficient_resources")
    close(spent, "2025-06-13", A=100, B=-100)
    # Charges of 40m and liquidity amounts of 60m, each shared 5:3:2.
    assert part(house, "distribution_repaid") == {"A": 50, "B": 30, "C": 20}
    assert spent["uncovered"] == 0


def test_a_voluntary_payment_on_its_day_counts_after_that_mornings_determination(house):
    spent = Spent(house, loss=260)
    spent.do("invite_voluntary_payments", at="2025-06-11")
    spent.do("determine_insufficient_resources", at="2025-06-12T09:00")
    spent.do("record_voluntary_payment", at="2025-06-12T15:00", member="B", amount=40 * M)
    assert (spent["applied"]["voluntary"], spent["uncovered"]) == (40, 0)


@pytest.fixture
def repoclear(house):
    spent = Spent(house, "repoclear", loss=320).start()
    spent.do("end_loss_distribution")
    return spent


def test_a_final_account_on_the_day_for_payments_draws_a_warning(repoclear):
    repoclear.do("invite_voluntary_payments")
    repoclear.do("determine_insufficient_resources", at="2025-06-11")
    assert close(repoclear, None, A=100) == ["closed_early", "payments_to_come"]


def test_a_joiner_makes_no_service_closure_payment(house, repoclear):
    house.join("repoclear", N=25 * M)
    house.attribute()
    repoclear.do("determine_insufficient_resources", without_invitation=True)
    close(repoclear, None, A=75)
    # R12(e)(i). N's contribution has met 25m, and the last 75m is shared 5:3:2.
    assert part(house, "share_of_shortfall") == {"A": 37.5, "B": 22.5, "C": 15}


def test_a_sum_that_was_written_off_can_still_be_paid(house, repoclear):
    repoclear.do("determine_insufficient_resources", without_invitation=True)
    close(repoclear, None, A=300, C=-200)
    its = {"fund": "repoclear", "member": "C"}
    house.do("write_off_closure_sum", **its)
    house.refused("payment_exceeds_due", "record_closure_payment", **its, amount=221 * M)
    house.do("record_closure_payment", **its, amount=20 * M, at="2025-09-01")
    house.do("record_closure_payment", **its)
    house.do("record_closure_payment", fund="repoclear", member="B")
    house.do("pay_closure_instalment", fund="repoclear")
    # As if nothing had been written off: the shortfall of 100m is shared 5:3:2.
    paid = [in_millions(each["paid"]) for each in house.events("net_sums_settled")]
    assert paid == [{"C": -20}, {"C": -200}, {"B": -30}, {"A": 250}]


def test_a_contribution_that_comes_free_after_another_fund_has_closed_repays_the_cut(house):
    house.join("repoclear", A=50 * M, D=8 * M)
    house.join("equities", B=5 * M, D=0)
    house.default("D", at="2025-06-10")
    house.do("record_loss", default="D1", service="repoclear", amount=8 * M)
    house.lose("equities", 20 * M)
    its = {"default": "D1", "fund": "equities"}
    house.do("determine_insufficient_resources", **its)
    rows = [{"member": "B", "close_out": 15 * M}]
    house.do("close_service", **its, accounts=rows, at="2025-06-11")
    house.do("revise_loss", default="D1", loss=1, amount=0, at="2025-06-16")
    house.do("reattribute_losses", default="D1")
    assert house.members("repoclear", "funded")["D"] == 0
    applied = in_millions(house.waterfall("equities")["applied"])
    assert applied == {"defaulter_contribution": 8, "funded": 5, "closure": 7}


def test_the_flows_of_a_member_that_has_since_defaulted_are_haircut_as_on_their_day(house):
    spent = Spent(house, loss=300, E=20).start()
    house.default("E", "D2", at="2025-06-12")
    rows = [{"member": "A", "amount": 200 * M}, {"member": "E", "amount": 100 * M}]
    spent.do("record_cash_flows", day="2025-06-11", flows=rows)
    # 300m less resources of 260m, shared 2:1.
    haircuts = house.waterfall("forexclear")["haircuts"]
    assert {member: round(x) for member, x in haircuts.items()} == {"A": 26666667, "E": 13333333}
    spent.day(13, "already_in_default", E=1)


def test_a_member_that_has_left_is_not_charged(house):
    spent = Spent(house, "equities", loss=260).start()
    house.do("resign_from_service", service="equities", member="C", effective_on="2025-06-11")
    spent.day(11)
    assert spent["haircuts"] == {"A": 25, "B": 15}


def test_a_contribution_that_was_never_paid_in_is_set_off_and_meets_the_loss(house):
    house.join("forexclear", A=30 * M, B=50 * M, D=20 * M)
    house.do("set_contribution", service="forexclear", member="A", amount=50 * M)
    house.default("D", at="2025-06-10")
    house.lose("forexclear", 200 * M)
    its = {"default": "D1", "fund": "forexclear"}
    house.do("determine_insufficient_resources", **its, without_invitation=True)
    rows = [{"member": "A", "close_out": -50 * M}, {"member": "B", "close_out": 150 * M}]
    house.do("close_service", **its, accounts=rows, at="2025-06-11")
    # F11(b). A owes 50 + 20, against B's claim of 150.
    assert in_millions(house.events("final_account_taken")[0]["net_sums"]) == {"A": -70, "B": 70}


def test_a_recovery_that_is_owed_back_is_set_off_in_the_account(house):
    spent = Spent(house).start()
    spent.day(11, A=300)
    spent.do("record_recovery", amount=30 * M)
    spent.day(12, A=-300, B=300)
    spent.do("determine_insufficient_resources", without_invitation=True)
    close(spent, "2025-06-13", A=180, C=-180)
    # A claims 180 - 30, and B the 50 of its haircut that it still lacks. They share 50.
    assert part(house, "share_of_shortfall") == {"A": 37.5, "B": 12.5}
    assert spent.members("due") == {}


def written_off(house, spent, paid=0):
    """The Service Closure Payments are 50, 30 and 20, and C fails to make all of its own."""
    spent.do("determine_insufficient_resources", without_invitation=True)
    close(spent, None, A=100)
    if paid:
        house.do("record_closure_payment", fund="repoclear", member="C", amount=paid * M)
    house.do("write_off_closure_sum", fund="repoclear", member="C")


def late_cover(house, amount):
    house.do("record_margin_cover", default="D1", service="repoclear", amount=amount * M)
    house.do("reattribute_losses", default="D1")


def settled(house):
    """What each member has been paid in all, once B has paid and the instalments are done."""
    house.submit("record_closure_payment", fund="repoclear", member="B")
    house.do("pay_closure_instalment", fund="repoclear")
    return plus(*(in_millions(each["paid"]) for each in house.events("net_sums_settled")))


def test_a_recovery_follows_a_write_off_and_its_reversal(house, repoclear):
    repoclear.do("record_recovery", amount=50 * M)
    written_off(house, repoclear)
    assert repoclear["recovered"] == {"A": 31.25, "B": 18.75}
    house.do("record_closure_payment", fund="repoclear", member="C")
    assert repoclear["recovered"] == {"A": 25, "B": 15, "C": 10}


def test_a_debtor_that_pays_late_shares_in_the_cover_that_came_meanwhile(house, repoclear):
    written_off(house, repoclear)
    late_cover(house, 50)
    house.do("record_closure_payment", fund="repoclear", member="C")
    assert settled(house) == {"A": 100 - 25, "B": -15, "C": -10}


def test_a_debtor_has_back_the_part_that_it_paid_of_a_shortfall_that_has_gone(house, repoclear):
    written_off(house, repoclear, paid=12)
    late_cover(house, 100)
    assert settled(house) == {"A": 100}


def test_a_recovery_from_a_defaulter_that_owes_other_sums_draws_a_warning(house):
    spent = Spent(house, "equities").start()
    spent.day(11, fields={"paid": False})
    house.default("C", "D2")
    warnings = spent.do("record_recovery", default="D2", amount=M).warnings
    assert [each.code for each in warnings] == ["other_sums_owed"]


def test_a_defaulters_cover_pays_the_net_sum_that_was_written_off(house, repoclear):
    written_off(house, repoclear)
    house.default("C", "D2")
    house.do("record_margin_cover", default="D2", service="repoclear", amount=50 * M)
    house.do("certify_default_loss", default="D2")
    assert in_millions(house.waterfall("repoclear", "D2")["surplus"]) == 30
    assert settled(house) == {"A": 50, "B": -30, "C": -20}


def test_repoclear_does_not_close_while_another_defaults_charges_run(house, repoclear):
    house.default("C", "D2", at="2025-06-11")
    house.lose("repoclear", 10 * M, "D2")
    repoclear.start(default="D2")
    its = {"type": "determine_insufficient_resources", "without_invitation": True}
    assert "D2" in repoclear.refused("distribution_not_concluded", **its).message


def test_a_bad_debt_that_a_defaulters_cover_pays_is_measured_by_the_shortfall_now(house, repoclear):
    written_off(house, repoclear)
    late_cover(house, 50)
    house.default("C", "D2")
    house.do("record_margin_cover", default="D2", service="repoclear", amount=50 * M)
    house.do("certify_default_loss", default="D2")
    assert settled(house) == {"A": 100 - 25, "B": -15, "C": -10}


@pytest.mark.parametrize(
    ("second_notice", "is_over"), [("2025-07-11", False), ("2025-07-15", True)]
)
def test_unused_payments_wait_for_their_own_default_period_alone(house, second_notice, is_over):
    spent = Spent(house, loss=270, E=20)
    spent.do("invite_voluntary_payments")
    spent.do("record_voluntary_payment", at="2025-06-11", member="B", amount=25 * M)
    spent.do("complete_default_management", at="2025-06-12")
    # F1(e): the period ends on 14 July, unless a default comes first.
    house.default("E", "D2", at=second_notice)
    if is_over:
        spent.do("credit_voluntary_payments", at="2025-07-16")
        assert spent.last("voluntary_payments_released", "credited") == {"B": 15}
    else:
        spent.refused("default_period_running", "credit_voluntary_payments", at="2025-07-16")


@pytest.mark.parametrize(
    ("day", "warnings"), [("2025-06-14", ["closed_early"]), ("2025-06-16", [])]
)
def test_service_closure_payments_are_determined_on_a_later_business_day(repoclear, day, warnings):
    repoclear.do("determine_insufficient_resources", without_invitation=True, at="2025-06-13")
    assert close(repoclear, day, A=100) == warnings


def test_a_sponsored_members_agents_make_its_last_payments(house, repoclear):
    def by_agents(event):
        postings = house.events(event)[-1]["postings"]
        return in_millions(
            {x["source"].split("/")[-1]: x["amount"] for x in postings if "/agent/" in x["source"]}
        )

    house.do(
        "appoint_agents", service="repoclear", member="B", agents={"OAK": "0.75", "YEW": "0.25"}
    )
    repoclear.do("invite_voluntary_payments")
    repoclear.do("record_voluntary_payment", at="2025-06-11", member="B", amount=20 * M)
    assert by_agents("voluntary_payment_recorded") == {"OAK": 15, "YEW": 5}
    repoclear.do("determine_insufficient_resources")
    close(repoclear, "2025-06-12", A=80)
    # B's Service Closure Payment is 30% of 80.
    house.do("record_closure_payment", fund="repoclear", member="B")
    assert by_agents("net_sums_settled") == {"OAK": 18, "YEW": 6}


def test_a_member_that_has_left_has_no_shortfall_allocation_in_2013(house):
    spent = under("2013", house, "repoclear", loss=300).start()
    spent.do("end_loss_distribution")
    house.do("resign_from_service", service="repoclear", member="C", effective_on="2025-06-11")
    spent.do("determine_insufficient_resources", at="2025-06-11")
    rows = [
        {"member": "A", "close_out": 60 * M, "margin_at_default": 100 * M},
        {"member": "B", "margin_at_default": 50 * M},
    ]
    spent.do("close_service", at="2025-06-12", accounts=rows)
    assert part(house, "share_of_shortfall") == {"A": 40, "B": 20}


def test_the_haircuts_of_an_earlier_default_period_stay_final_though_they_fell_short(house):
    spent = Spent(house, loss=360, E=20).start()
    spent.day(11, A=320)
    spent.do("complete_default_management", at="2025-06-12")
    house.default("E", "D2", at="2025-07-15")
    house.lose("forexclear", 100 * M, "D2")
    spent.do("determine_insufficient_resources", default="D2", without_invitation=True)
    close(spent, "2025-07-16", "D2", B=340, C=-200)
    # F9(h) is disapplied for one Default Period alone (F11(b)). The defaults lack 40 and 100.
    assert (part(house, "distribution_repaid"), spent["haircuts"]) == ({}, {"A": 60})
    assert part(house, "share_of_shortfall") == {"B": 140}
