"""Leavers, late payers and Defaulters between determinations. The figures are model-worked."""

import pytest

from tests.house import M
from tests.risk_data import admit, in_millions, record_losses, record_margins, size_forexclear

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
    for command, more in (("postpone_adjustment", {"until": "2025-07-01"}), ("retain_cover", {})):
        if service == "repoclear":
            house.do(command, **terms, **more)
        else:
            assert house.refused("not_applicable", command, **terms, **more).rule == "31"
