"""Leavers, late payers and Defaulters between determinations. The figures are model-worked."""

import pytest

from tests.house import M
from tests.risk_data import (
    admit,
    in_millions,
    record_losses,
    record_margins,
    size_forexclear,
    weekdays,
)

FX = {"service": "forexclear"}


def test_a_leaver_is_not_let_off_what_it_has_yet_to_pay_towards_an_open_default(house):
    house.join("forexclear", A=20 * M, B=10 * M, D=10 * M)
    house.do("set_contribution", **FX, member="B", amount=20 * M, due_on="2025-06-06")
    house.default("D", at="2025-06-10")
    house.do("resign_from_service", **FX, member="B", effective_on="2025-06-12")
    house.do("repay_contribution", **FX, member="B", at="2025-06-12")
    assert in_millions(house, "forexclear", "due")["B"] == 10
    house.do("record_payment", **FX, member="B", amount=10 * M)
    house.lose("forexclear", 40 * M)
    assert house.waterfall("forexclear")["borne"] == {"A": 15 * M, "B": 15 * M}
    house.do("complete_default_management", default="D1", fund="forexclear")
    house.do("repay_contribution", **FX, member="B")
    assert in_millions(house, "forexclear", "due")["B"] == -5


@pytest.fixture
def resigning(fx):
    """B is to leave on 7 August, the fourth business day after the determination."""
    fx.default("C")
    fx.do("complete_default_management", default="D1", fund="forexclear")
    fx.do("resign_from_service", **FX, member="B", after_default="D1")
    fx.do("record_contracts_closed", **FX, member="B")
    admit(fx, "forexclear", "E")
    size_forexclear(fx, "2025-08-01", A=60, B=40)
    return fx


def test_a_recalculation_asks_nothing_of_an_accelerated_resigner_either(resigning):
    size_forexclear(resigning, "2025-08-05", A=60, B=50)
    resigning.do("settle_calls", **FX)
    assert in_millions(resigning, "forexclear", "funded")["B"] == 22


def test_a_lapsed_resigner_shares_a_supplementary_call_like_the_others(resigning):
    resigning.do("settle_calls", **FX)
    resigning.default("A", "D2", at="2025-08-05")
    resigning.do("complete_default_management", default="D2", fund="forexclear")
    resigning.do("call_supplementary", default="D2", fund="forexclear")
    # B's 44 and E's 5 are 21 short of the floor, and only that is called.
    calls = resigning.events("supplementary_call_made")[0]["calls"]
    assert {x["member"]: x["amount"] for x in calls} == {"B": "18857142.86", "E": "2142857.14"}


@pytest.mark.parametrize(
    ("service", "at", "stays"),
    [
        ("equities", "2025-08-01T08:00:00", True),
        ("equities", "2025-08-07", True),
        ("equities", "2025-08-08", False),
        ("repoclear", "2025-08-07", False),
    ],
)
def test_only_in_equities_does_a_default_in_another_fund_end_a_resignation(
    house, service, at, stays
):
    house.join(service, A=M, B=M, D=M)
    house.join("forexclear", X=M)
    house.default("D")
    house.do("complete_default_management", default="D1", fund=service)
    house.do("resign_from_service", service=service, member="B", after_default="D1")
    house.do("record_contracts_closed", service=service, member="B")
    for moment in sorted([at, "2025-08-01T12:00:00"]):
        if moment == at:
            house.default("X", "D2", at=at)
        else:
            record_losses(house, service, moment, A=1)
            record_margins(house, service, A=1)
            house.do("determine_contributions", fund=service)
    left = house.submit("repay_contribution", service=service, member="B", at="2025-08-08")
    assert left.status == ("refused" if stays else "accepted")


def test_a_defaulter_owes_negative_interest_in_its_net_sum(fx):
    fx.default("C")
    fx.do("pay_interest", **FX, rate="-0.036", first_day="2025-06-02", at="2025-06-12")
    fx.do("complete_default_management", default="D1", fund="forexclear")
    fx.do("certify_net_sums", default="D1")
    fx.do("return_surplus", default="D1")
    # 100 a day on each of 22 million, for ten days.
    assert fx.events("defaulter_contribution_repaid")[0]["repaid"] == {"forexclear": "21978000.00"}


def test_a_defaulter_readmitted_after_missing_a_determination_is_no_new_member(fx):
    fx.default("C")
    fx.do("complete_default_management", default="D1", fund="forexclear")
    size_forexclear(fx, "2025-08-01", A=60, B=40)
    size_forexclear(fx, "2025-11-03", {"readmit": ["C"]}, A=60, B=40, C=10)
    assert in_millions(fx, "forexclear") == {"A": 60, "B": 40, "C": 10}


def test_a_member_that_leaves_and_joins_again_is_a_new_member(fx):
    fx.do("resign_from_service", **FX, member="C", effective_on="2025-06-03")
    fx.do("repay_contribution", **FX, member="C", at="2025-06-03")
    admit(fx, "forexclear", "C", at="2025-06-20")
    fx.do("call_first_contribution", **FX, member="C")
    size_forexclear(fx, "2025-07-01", A=60, B=40, C=10)
    assert in_millions(fx, "forexclear") == {"A": 66, "B": 44, "C": 5}


def test_a_resigner_that_is_taken_over_adds_nothing_to_the_listed_rates_floor(house):
    members = [f"L{n}" for n in range(7)]
    admit(house, "listed_rates", *members)
    admit(house, "swapclear", "S")
    house.do("resign_from_service", service="listed_rates", member="L0", effective_on="2025-09-01")
    record_losses(house, "swapclear", S=100)
    record_losses(house, "listed_rates", L1=0)
    house.do("determine_contributions", fund="rates", continuing_members={"L0": "L1"})
    # CS2(a): 2m for each of six, out of the floor of 1,000m.
    assert in_millions(house, "swapclear") == {"S": 988}


@pytest.mark.parametrize("name", ["2012-05", "2013"])
def test_the_older_rule_34_takes_over_only_a_member_that_is_retiring(house, name):
    house.do("adopt_rulebook", edition=name)
    for service in ("forexclear", "swapclear"):
        admit(house, service, "A", "B")
    record_losses(house, "forexclear", A=1)
    record_margins(house, "forexclear", A=1, B=1)
    terms = {"fund": "forexclear", "continuing_members": {"B": "A"}}
    house.do("resign_from_service", **FX, member="B", effective_on="2025-09-01")
    assert house.refused("no_notice", "determine_contributions", **terms).rule == "34"
    house.do("retire_member", member="B", effective_on="2025-09-01")
    house.do("determine_contributions", **terms)
    assert in_millions(house, "forexclear") == {"A": 70, "B": 5}


@pytest.mark.parametrize("service", ["forexclear", "swapclear", "repoclear"])
def test_in_2012_cover_is_kept_only_in_the_general_fund(house, service):
    house.do("adopt_rulebook", edition="2012-05")
    house.join(service, A=20 * M, D=10 * M)
    house.default("D")
    house.do("set_contribution", service=service, member="A", amount=10 * M)
    terms = {"default": "D1", "fund": house.state()["services"][service]["fund"]}
    warnings = house.do("postpone_adjustment", **terms, until="2025-07-01").warnings
    assert ("day_outside_rule" in [each.code for each in warnings]) == (service != "repoclear")
    if service == "repoclear":
        house.do("retain_cover", **terms)
    else:
        assert house.refused("not_applicable", "retain_cover", **terms).rule == "31"


def test_a_late_payer_cannot_leave_the_others_with_its_share(house):
    house.join("forexclear", A=30 * M, B=5 * M, D=10 * M)
    house.do("set_contribution", **FX, member="B", amount=30 * M)
    house.default("D", at="2025-06-10")
    house.lose("forexclear", 40 * M)
    house.do("complete_default_management", default="D1", fund="forexclear")
    house.do("resign_from_service", **FX, member="B", effective_on="2025-06-10")
    house.do("repay_contribution", **FX, member="B")
    house.do("record_payment", **FX, member="B", amount=25 * M)
    house.do("repay_contribution", **FX, member="B")
    assert in_millions(house, "forexclear", "due")["B"] == 0
    house.do("attribute_losses", default="D1")
    house.do("repay_contribution", **FX, member="B")
    # Rule 21(b): half of 30, from its 30.
    assert in_millions(house, "forexclear", "due")["B"] == -15


@pytest.mark.parametrize("retires_first", [True, False])
@pytest.mark.parametrize(
    ("closes_contracts", "retires_on", "leaves_on"),
    [
        (True, "2025-09-01", "2025-08-07"),
        (False, "2025-09-01", "2025-09-01"),
        (True, "2025-08-05", "2025-08-05"),
    ],
)
def test_a_retirement_and_an_accelerated_resignation_both_stand(
    fx, retires_first, closes_contracts, retires_on, leaves_on
):
    fx.default("C")
    fx.do("complete_default_management", default="D1", fund="forexclear")
    notices = [
        ("retire_member", {"effective_on": retires_on}),
        ("resign_from_service", {**FX, "after_default": "D1"}),
    ]
    for command, fields in notices if retires_first else reversed(notices):
        fx.do(command, member="B", **fields)
    if closes_contracts:
        fx.do("record_contracts_closed", **FX, member="B")
    size_forexclear(fx, "2025-08-01", A=60, B=40)
    # Rule 25: A pays as if B had gone.
    assert in_millions(fx, "forexclear")["A"] == 110
    eve = weekdays(leaves_on, 1)[0]
    fx.refused("not_yet_left", "repay_contribution", **FX, member="B", at=eve)
    fx.do("repay_contribution", **FX, member="B", at=leaves_on)


def test_a_retirement_stands_when_a_default_ends_an_accelerated_resignation(resigning):
    resigning.do("retire_member", member="B", effective_on="2025-09-01")
    resigning.default("A", "D2", at="2025-08-05")
    resigning.refused("not_yet_left", "repay_contribution", **FX, member="B", at="2025-08-29")
    resigning.default("E", "D3", at="2025-09-01")
    resigning.lose("forexclear", 10 * M, "D3")
    assert resigning.waterfall("forexclear", "D3")["borne"] == {}
    resigning.do("repay_contribution", **FX, member="B")


def test_a_sum_that_is_owed_outright_is_no_part_of_the_funds_value(house):
    house.join("forexclear", A=70 * M, D=10 * M)
    house.default("D")
    house.lose("forexclear", 40 * M)
    house.do("record_recovery", default="D1", fund="forexclear", amount=30 * M)
    house.do("revise_loss", default="D1", loss=1, amount=30 * M)
    house.do("complete_default_management", default="D1", fund="forexclear")
    assert house.events("recovery_called_back")
    house.do("call_supplementary", default="D1", fund="forexclear")
    # A holds 70 less the 20 that it bears, whatever it must pay back of the recovery.
    assert house.events("supplementary_call_made")[0]["value"] == "50000000.00"


def test_a_determination_warns_of_an_uncertified_loss_and_of_unfunded_money(fx):
    fx.default("C")
    fx.do("call_unfunded", default="D1", **FX)
    fx.do("settle_calls", **FX)
    fx.do("complete_default_management", default="D1", fund="forexclear")
    fx.do("record_loss", default="D1", **FX, amount=M)
    record_losses(fx, "forexclear", "2025-08-01", 35, A=70, B=10)

    def warnings():
        codes = {each.code for each in fx.do("determine_contributions", fund="forexclear").warnings}
        return codes & {"cover_not_kept", "unfunded_still_held"}

    assert warnings() == {"cover_not_kept", "unfunded_still_held"}
    fx.do("retain_cover", default="D1", fund="forexclear", estimate=M)
    assert warnings() == {"unfunded_still_held"}
    fx.do("certify_default_loss", default="D1")
    fx.do("return_unfunded", default="D1", **FX)
    assert warnings() == set()


@pytest.fixture
def below_the_floor(house):
    house.join("forexclear", A=50 * M, D=20 * M)
    house.default("D")
    house.do("complete_default_management", default="D1", fund="forexclear")
    return {"default": "D1", "fund": "forexclear"}


def test_releasing_cover_does_not_give_back_a_supplementary_contribution(house, below_the_floor):
    house.do("retain_cover", **below_the_floor)
    house.do("call_supplementary", **below_the_floor)
    house.do("settle_calls", **FX)
    house.do("release_cover", **below_the_floor)
    house.do("settle_calls", **FX)
    assert in_millions(house, "forexclear", "funded")["A"] == 70


@pytest.mark.parametrize(
    ("day", "warned"), [("2025-06-03", True), ("2025-06-04", False), ("2025-07-01", True)]
)
def test_members_have_their_two_days_to_pay_a_supplementary_call(
    house, below_the_floor, day, warned
):
    warnings = house.do("call_supplementary", **below_the_floor, due_on=day).warnings
    assert ("day_outside_rule" in [each.code for each in warnings]) == warned
    assert house.events("supplementary_call_made")[0]["due_on"] == "2025-06-04"


@pytest.mark.parametrize("name", ["2025-01", "2013"])
@pytest.mark.parametrize("is_promised_back", [True, False])
def test_nothing_follows_the_default_of_a_member_that_has_left(house, name, is_promised_back):
    house.do("adopt_rulebook", edition=name)
    house.join("equities", A=M // 2, B=M // 2, D=M)
    house.do("resign_from_service", service="equities", member="D", effective_on="2025-06-09")
    if is_promised_back:
        house.do("repay_contribution", service="equities", member="D", at="2025-06-09")
    house.default("D", at="2025-06-10")
    terms = {"default": "D1", "fund": "equities"}
    house.refused("not_applicable", "call_supplementary", **terms)
    assert house.submit("call_minimum_contributions", **terms).status == "refused"
    house.refused(
        "not_applicable", "resign_from_service", service="equities", member="B", after_default="D1"
    )
    record_losses(house, "equities", A=1)
    record_margins(house, "equities", A=1)
    house.do("determine_contributions", fund="equities")


@pytest.mark.parametrize("how", ["paid", "settle_calls", "record_repayment"])
def test_a_share_that_has_fallen_due_is_not_repaid_before_it_is_attributed(house, how):
    house.join("forexclear", A=60 * M, B=20 * M, D=10 * M)
    house.default("D")
    house.do("record_loss", default="D1", **FX, amount=70 * M)
    house.do("certify_default_loss", default="D1")
    house.do("issue_rule19_certificate", default="D1")
    last = house.do("set_contribution", **FX, member="A", amount=20 * M, paid=how == "paid")
    # Three quarters of 60 is due from A, so only 15 of the 40 promised can go.
    if how == "record_repayment":
        assert house.refused("loss_uncovered", how, **FX, member="A", amount=16 * M).rule == "21"
        house.do(how, **FX, member="A", amount=15 * M)
    else:
        last = last if how == "paid" else house.do(how, **FX)
        assert "repayment_kept_back" in [each.code for each in last.warnings]
    assert in_millions(house, "forexclear", "funded")["A"] == 45
    house.do("attribute_losses", default="D1")
    assert house.waterfall("forexclear")["borne"] == {"A": 45 * M, "B": 15 * M}


@pytest.mark.parametrize("steps", [0, 1, 2])
def test_a_default_on_the_payment_date_ends_a_resignation_whichever_came_first(resigning, steps):
    resigning.do("settle_calls", **FX)
    morning = [("repay_contribution", {"member": "B"}), ("settle_calls", {})]
    for command, fields in morning[:steps]:
        resigning.do(command, **FX, **fields, at="2025-08-07T09:00:00")
    resigning.default("E", "D2", at="2025-08-07T15:00:00")
    resigning.do("settle_calls", **FX)
    # F3(d)(iv): B stays, at the 44 determined for it, beside A's 110. E's own 5 goes first.
    resigning.lose("forexclear", 82 * M, "D2")
    assert resigning.waterfall("forexclear", "D2")["borne"] == {"A": 55 * M, "B": 22 * M}
    resigning.refused("notice_lapsed", "repay_contribution", **FX, member="B", at="2025-08-08")


def test_a_resigner_that_defaults_on_its_payment_date_has_not_left(resigning):
    resigning.do("settle_calls", **FX)
    resigning.do("repay_contribution", **FX, member="B", at="2025-08-07T09:00:00")
    resigning.default("B", "D2", at="2025-08-07T15:00:00")
    resigning.refused("determination_suspended", "determine_contributions", fund="forexclear")


@pytest.mark.parametrize(
    ("service", "at", "left"),
    [
        ("equities", "2025-08-07T15:00:00", False),
        ("equities", "2025-08-08", True),
        ("repoclear", "2025-08-07T15:00:00", True),
    ],
)
def test_only_equities_takes_back_a_resigner_for_another_funds_default(house, service, at, left):
    house.join(service, A=M, B=M, D=M)
    house.join("forexclear", X=M)
    house.default("D")
    house.do("complete_default_management", default="D1", fund=service)
    house.do("resign_from_service", service=service, member="B", after_default="D1")
    house.do("record_contracts_closed", service=service, member="B")
    record_losses(house, service, "2025-08-01", A=1)
    record_margins(house, service, A=1)
    house.do("determine_contributions", fund=service)
    house.do("repay_contribution", service=service, member="B", at="2025-08-07T09:00:00")
    house.default("X", "D2", at=at)
    assert in_millions(house, service)["B"] == (0 if left else 0.5)


@pytest.mark.parametrize("name", ["2012-05", "2013", "2025-01"])
def test_a_leaver_has_its_unfunded_contribution_back_once_it_is_not_liable(house, name):
    house.do("adopt_rulebook", edition=name)
    house.join("forexclear", A=40 * M, B=20 * M, D=20 * M)
    house.default("D", at="2025-06-10")
    house.do("call_unfunded", default="D1", **FX)
    house.do("settle_calls", **FX)
    house.do("retire_member", member="B", effective_on="2025-06-12")
    house.do("repay_contribution", **FX, member="B", at="2025-06-12")
    assert in_millions(house, "forexclear", "due")["B"] == 0
    house.do("complete_default_management", default="D1", fund="forexclear")
    house.do("repay_contribution", **FX, member="B")
    # Its 20, and the quarter as much again that it was called for.
    assert in_millions(house, "forexclear", "due")["B"] == -25
    house.do("return_unfunded", default="D1", **FX)
    assert house.events("unfunded_contributions_returned")[0]["returned"] == {"A": "10000000.00"}
    house.do("record_repayment", **FX, member="B", amount=25 * M)
    house.check()


@pytest.mark.parametrize("retires", [False, True])
def test_a_resignation_after_a_default_ends_with_the_members_own_default(fx, retires):
    fx.default("C")
    fx.do("complete_default_management", default="D1", fund="forexclear")
    fx.do("resign_from_service", **FX, member="B", after_default="D1")
    if retires:
        fx.do("retire_member", member="B", effective_on="2025-09-01")
    fx.default("B", "D2", at="2025-06-05")
    fx.do("complete_default_management", default="D2", fund="forexclear")
    record_losses(fx, "forexclear", "2025-08-01", 35, A=60, B=40)
    terms = {"fund": "forexclear", "readmit": ["B"]}
    if retires:
        assert fx.refused("already_left", "determine_contributions", **terms).rule == "25"
    else:
        fx.do("determine_contributions", **terms)
        assert in_millions(fx, "forexclear")["B"] == 44


def test_a_co_operating_clearing_house_can_give_monthly_dfam(house):
    admit(house, "equities", "A", "B", "H")
    record_losses(house, "equities", A=10, B=10, H=90)
    record_margins(house, "equities", A=1, B=1)
    house.do("determine_contributions", fund="equities", co_operating=["H"], dfam={"H": 30 * M})
    # E1(a): the First Amount of 110, less 30, is more than the Second Amount's 22.
    assert in_millions(house, "equities") == {"A": 40, "B": 40, "H": 0}
    house.do("record_dfam_payment", fund="equities", member="H", amount=30 * M)


@pytest.mark.parametrize("paid", [0, 1])
def test_a_call_that_is_withdrawn_wholly_unpaid_makes_no_first_default(house, paid):
    house.join("forexclear", A=50 * M, P=M, Q=M, R=M, S=M)
    terms = {**FX, "expected_reduction": "0.3"}
    house.default("P", "P", at="2025-06-10")
    house.do("call_unfunded", default="P", **terms)
    if paid:
        house.do("record_payment", **FX, member="A", amount=paid)
    house.do("complete_default_management", default="P", fund="forexclear")
    house.do("return_unfunded", default="P", **FX)
    for member in "QRS":
        house.default(member, member, at="2025-06-11")
        last = house.submit("call_unfunded", default=member, **terms)
        house.do("settle_calls", **FX)
    assert (last.rule or last.status) == ("F8(d)" if paid else "accepted")


@pytest.mark.parametrize("paid", [0, 1])
@pytest.mark.parametrize(
    ("name", "service", "waits"),
    [
        ("2025-01", "repoclear", True),
        ("2025-01", "equities", False),
        ("2013", "repoclear", True),
        ("2013", "equities", True),
        ("2016", "listed_rates", True),
    ],
)
def test_a_further_call_follows_payment_where_the_rule_says_so(house, name, service, waits, paid):
    house.do("adopt_rulebook", edition=name)
    house.join(service, A=60 * M, B=20 * M, D=20 * M)
    house.do("set_fx_rate", base="GBP", quote="EUR", rate="1")
    house.default("D")

    def is_early():
        house.lose(service, 70 * M)
        warnings = house.do("call_unfunded", default="D1", service=service).warnings
        return "called_early" in [each.code for each in warnings]

    assert not is_early()
    if paid:
        house.do("record_payment", service=service, member="A", amount=paid)
    assert is_early() == (waits and not paid)
