import pytest

from tests.house import M
from tests.risk_data import admit, in_millions, record_losses, record_margins, size_forexclear

B = {"service": "forexclear", "member": "B"}
COMPLETE = {"default": "D1", "fund": "forexclear"}


def column(house, name="determined"):
    return in_millions(house, "forexclear", name)


def test_a_new_member_pays_its_own_sum_and_shares_from_its_second_determination(fx):
    admit(fx, "forexclear", "N", at="2025-06-10")
    first = {"service": "forexclear", "member": "N", "supplementary_sum": 2 * M, "opted_in": True}
    fx.do("call_first_contribution", **first)
    assert column(fx, "due") == {"A": 0, "B": 0, "C": 0, "N": 17}
    assert fx.state()["funds"]["forexclear"]["amount"] == "88000000.00"
    fx.refused("not_a_new_member", "call_first_contribution", **first)
    size_forexclear(fx, "2025-07-01", A=50, B=25, C=25, N=150)
    assert column(fx) == {"A": 110, "B": 55, "C": 55, "N": 17}
    size_forexclear(fx, "2025-08-01", A=50, B=25, C=25, N=150)
    assert column(fx) == {"A": 44, "B": 22, "C": 22, "N": 132}


@pytest.mark.parametrize(
    ("service", "millions"),
    [("swapclear", 14), ("listed_rates", 2), ("repoclear", 2), ("equities", 0.5)],
)
def test_each_service_has_its_first_contribution(house, service, millions):
    admit(house, service, "N")
    new = {"service": service, "member": "N"}
    house.refused("not_applicable", "call_first_contribution", **new, opted_in=True)
    house.do("call_first_contribution", **new)
    assert in_millions(house, service, "due") == {"N": millions}


def test_a_leaver_pays_as_if_staying_and_the_others_as_if_it_had_gone(fx):
    fx.do("resign_from_service", **B, effective_on="2025-09-01")
    size_forexclear(fx, "2025-07-01", A=60, B=40, C=20)
    assert column(fx) == {"A": 82.5, "B": 36.667, "C": 27.5}
    fx.do("withdraw_notice", **B)
    fx.refused("no_notice", "withdraw_notice", **B)
    fx.do("determine_contributions", fund="forexclear")
    assert column(fx) == {"A": 55, "B": 36.667, "C": 18.334}


def test_a_continuing_member_takes_on_the_leavers_losses_scenario_by_scenario(fx):
    fx.do("retire_member", member="B", effective_on="2025-09-01")
    record_losses(fx, "forexclear", "2025-07-01", 35, A=60, B=40)
    rows = [
        {"day": "2025-06-30", "scenario": scenario, "member": member, "loss": loss * M}
        for scenario, member, loss in (("Up", "B", 10), ("Up", "C", 40), ("Down", "B", 45))
    ]
    fx.do("record_stress_losses", service="forexclear", rows=rows)
    fx.do("determine_contributions", fund="forexclear", continuing_members={"B": "C"})
    assert column(fx) == {"A": 60, "B": 5, "C": 50}


def test_a_continuing_member_takes_on_the_leavers_margin(house):
    admit(house, "repoclear", "A", "B", "C")
    house.do("retire_member", member="B", effective_on="2025-09-01")
    record_losses(house, "repoclear", days=25, A=1)
    record_margins(house, "repoclear", days=25, A=2, B=1, C=1)
    house.do("determine_contributions", fund="repoclear", continuing_members={"B": "C"})
    assert in_millions(house, "repoclear") == {"A": 249, "B": 2, "C": 249}


def test_a_leaver_is_repaid_and_bears_no_later_default_and_may_come_back(fx):
    fx.refused("no_notice", "repay_contribution", **B)
    fx.refused("date_in_the_past", "resign_from_service", **B, effective_on="2025-06-01")
    fx.do("resign_from_service", **B, effective_on="2025-06-10")
    fx.refused("not_yet_left", "repay_contribution", **B)
    fx.default("C", at="2025-06-10")
    fx.lose("forexclear", 32 * M)
    assert fx.waterfall("forexclear")["borne"] == {"A": 10 * M}
    fx.refused("already_left", "withdraw_notice", **B)
    fx.refused("cover_not_allowed", "repay_contribution", **B, cover=1)
    fx.do("repay_contribution", **B)
    assert column(fx, "due")["B"] == -22
    fx.do("settle_calls", service="forexclear")
    assert column(fx, "funded")["B"] == 0
    fx.refused("unknown_member", "set_contribution", **B, amount=1)
    admit(fx, "forexclear", "B")
    fx.do("call_first_contribution", **B)
    assert column(fx)["B"] == 5


def test_a_leaver_stays_liable_for_an_earlier_default_and_leaves_cover_for_it(fx):
    fx.do("retire_member", member="B", effective_on="2025-06-10")
    fx.default("C", at="2025-06-09")
    fx.do("repay_contribution", **B, at="2025-06-10")
    assert column(fx, "due")["B"] == 0
    fx.refused("cover_not_allowed", "repay_contribution", **B, cover=23 * M)
    fx.lose("forexclear", 52 * M)
    assert fx.waterfall("forexclear")["borne"] == {"A": 20 * M, "B": 10 * M}
    fx.do("repay_contribution", **B, cover=5 * M)
    assert column(fx, "due")["B"] == -7
    fx.do("settle_calls", service="forexclear")
    fx.do("complete_default_management", **COMPLETE)
    fx.do("repay_contribution", **B)
    assert column(fx, "due")["B"] == -5
    assert len(fx.events("service_left")) == 1


def test_a_determination_after_the_effective_date_leaves_the_leaver_out(fx):
    fx.do("resign_from_service", **B, effective_on="2025-06-20")
    size_forexclear(fx, "2025-07-01", A=60, B=40, C=20)
    assert column(fx) == {"A": 82.5, "B": 0, "C": 27.5}
    assert column(fx, "due")["B"] == -22


@pytest.fixture
def resigning(fx):
    """B gives notice on the business day after a default's completion date, a Friday."""
    fx.default("C")
    fx.refused("notice_window_closed", "resign_from_service", **B, after_default="D1")
    fx.do("complete_default_management", **COMPLETE, at="2025-06-06")
    fx.refused(
        "notice_window_closed", "resign_from_service", **B, after_default="D1", at="2025-06-10"
    )
    fx.do("resign_from_service", **B, after_default="D1", at="2025-06-09")
    return fx


def test_an_accelerated_resignation_ends_on_the_payment_date_with_no_call(resigning):
    resigning.do("record_contracts_closed", **B)
    size_forexclear(resigning, "2025-08-01", A=60, B=40)
    resigning.refused("not_yet_left", "repay_contribution", **B, at="2025-08-06")
    resigning.do("repay_contribution", **B, at="2025-08-07")
    assert column(resigning, "due") == {"A": 66, "B": -22, "C": 0}


def test_an_accelerated_resignation_lapses_if_contracts_are_still_open(resigning):
    size_forexclear(resigning, "2025-08-01", A=60, B=40)
    assert column(resigning) == {"A": 66, "B": 44, "C": 22}
    resigning.refused("no_notice", "repay_contribution", **B, at="2025-08-07")


def test_an_accelerated_resignation_lapses_with_a_default_on_the_payment_date(resigning):
    resigning.do("record_contracts_closed", **B)
    size_forexclear(resigning, "2025-08-01", A=60, B=40)
    resigning.default("A", "D2", at="2025-08-07")
    resigning.refused("notice_lapsed", "repay_contribution", **B)
    resigning.lose("forexclear", 45 * M, "D2")
    assert resigning.waterfall("forexclear", "D2")["borne"] == {"B": M}


def test_an_accelerated_resigner_is_not_taken_to_have_topped_up(resigning):
    resigning.do("record_contracts_closed", **B)
    size_forexclear(resigning, "2025-08-01", A=60, B=40)
    resigning.do("settle_calls", service="forexclear", at="2025-08-07")
    assert column(resigning, "funded")["B"] == 22
    resigning.do("record_late_payments", fund="forexclear", at="2025-08-08")
    assert resigning.events("payments_late")[0]["late"] == []


def test_an_accelerated_resigner_bears_no_default_after_its_payment_date(resigning):
    resigning.do("record_contracts_closed", **B)
    size_forexclear(resigning, "2025-08-01", A=60, B=40)
    resigning.default("A", "D2", at="2025-08-08")
    resigning.lose("forexclear", 45 * M, "D2")
    assert resigning.waterfall("forexclear", "D2")["borne"] == {}


def test_a_defaulter_takes_part_in_a_determination_only_when_it_is_readmitted(fx):
    fx.default("C")
    fx.do("complete_default_management", **COMPLETE)
    record_losses(fx, "forexclear", "2025-08-01", 35, A=50, B=25, C=25)
    fx.refused("not_a_defaulter", "determine_contributions", fund="forexclear", readmit=["A"])
    fx.do("determine_contributions", fund="forexclear", readmit=["C"])
    # F3(a): the fund is 75m plus a tenth, shared 2:1:1, and then 2:1.
    assert column(fx) == {"A": 41.25, "B": 20.625, "C": 20.625}
    fx.do("determine_contributions", fund="forexclear")
    assert column(fx) == {"A": 55, "B": 27.5, "C": 20.625}


def test_a_defaulter_that_is_leaving_cannot_be_readmitted(fx):
    fx.do("resign_from_service", **B, effective_on="2025-12-01")
    fx.default("B")
    fx.do("complete_default_management", **COMPLETE)
    record_losses(fx, "forexclear", "2025-08-01", 35, A=50, B=25, C=25)
    fx.refused("already_left", "determine_contributions", fund="forexclear", readmit=["B"])
