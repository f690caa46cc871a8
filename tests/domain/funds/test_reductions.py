"""How far a fund has fallen, through revisions, leavers and second defaults. All model-worked."""

import pytest

from domain.model.fund.contributions import ContributionSet
from domain.model.fund.indemnities import IndemnitiesFixed
from domain.model.fund.state import DefaultFund, FundOpened, ServiceJoined
from tests.domain.funds.test_call_bases import (
    ON_THE_FUND_AMOUNT,
    SERVICES_2025,
    adopt,
    call,
    repay_defaulter,
)
from tests.house import M
from tests.risk_data import admit, in_millions, record_losses, record_margins

COOLING_OFF = [("2013", x) for x in ("commodities", "equities", "listed_rates")]
COOLING_OFF += [("2016", "listed_rates")]


def fund_of(house, service):
    return house.state()["services"][service]["fund"]


def open_fund(house, name, service, **millions):
    adopt(house, name)
    house.join(service, **{member: x * M for member, x in millions.items()})
    house.do("set_capped_amount", fund=fund_of(house, service), amount=0)


def complete(house, service, default="D1"):
    house.do("complete_default_management", default=default, fund=fund_of(house, service))


def leave(house, service, member):
    house.do("resign_from_service", service=service, member=member, effective_on=house.at)
    house.do("repay_contribution", service=service, member=member)


@pytest.mark.parametrize("service", SERVICES_2025)
@pytest.mark.parametrize("attributed_first", [True, False])
def test_late_cover_lessens_a_call_whenever_the_loss_was_attributed(
    house, service, attributed_first
):
    open_fund(house, "2025-01", service, A=60, B=20, D=20)
    house.default("D", at="2025-06-10")
    house.do("record_loss", default="D1", service=service, amount=80 * M)
    if attributed_first:
        house.attribute()
    house.do("record_margin_cover", default="D1", service=service, amount=30 * M)
    if not attributed_first:
        house.attribute()
    # The members bear 30, which with D's 20 is half of the fund.
    assert call(house, service) == {"A": 30, "B": 10}


@pytest.mark.parametrize(("service", "floor"), [("forexclear", 70), ("repoclear", 500)])
def test_late_cover_lessens_a_supplementary_call(house, service, floor):
    open_fund(house, "2025-01", service, A=floor, D=20)
    house.default("D", at="2025-06-10")
    house.lose(service, 60 * M)
    house.do("record_margin_cover", default="D1", service=service, amount=30 * M)
    complete(house, service)
    house.do("call_supplementary", default="D1", fund=service)
    assert in_millions(house, service, "due")["A"] == 10


@pytest.mark.parametrize(("service", "floor"), [("forexclear", 70), ("repoclear", 500)])
def test_a_certified_share_counts_before_it_is_attributed(house, service, floor):
    open_fund(house, "2025-01", service, A=floor, D=floor)
    house.default("D", at="2025-06-10")
    house.do("record_loss", default="D1", service=service, amount=floor * M * 3 // 2)
    house.do("certify_default_loss", default="D1")
    house.do("issue_rule19_certificate", default="D1")
    # Rule 21(b) sets off half of A's at once, which with D's is three quarters of the fund.
    assert call(house, service) == {"A": floor * 0.75}
    complete(house, service)
    house.do("call_supplementary", default="D1", fund=service)
    assert in_millions(house, service, "due")["A"] == floor * 0.75 + floor / 2


@pytest.mark.parametrize("revised_first", [True, False])
def test_revising_a_default_that_has_been_made_good_changes_no_later_call(house, revised_first):
    open_fund(house, "2025-01", "forexclear", A=80, B=20, D=20)
    house.default("D", at="2025-06-10")
    house.lose("forexclear", 45 * M)
    complete(house, "forexclear")
    house.at = "2025-08-01"
    for member, x in {"A": 80, "B": 20}.items():
        house.do("set_contribution", service="forexclear", member=member, amount=x * M, paid=True)
    house.default("B", "D2", at="2025-08-11")
    revision = {"default": "D1", "loss": 1, "amount": 20 * M}
    if revised_first:
        house.do("revise_loss", **revision)
    house.lose("forexclear", 55 * M, "D2")
    if not revised_first:
        house.do("revise_loss", **revision)
    house.attribute("D2")
    house.do("call_unfunded", default="D2", service="forexclear")
    # B has its 20, and 5 back from D1, so A bears 30. With B's 20 that is half of the fund.
    assert house.events("unfunded_call_made")[0]["called"] == {"A": "40000000.00"}


@pytest.mark.parametrize(("name", "service"), COOLING_OFF)
def test_c6_leaves_out_only_the_defaulter_that_the_call_is_for(house, name, service):
    open_fund(house, name, service, A=60, B=20, D=20)
    house.default("D", at="2025-06-10")
    house.lose(service, 20 * M)
    house.refused("trigger_not_met", "call_unfunded", default="D1", service=service)
    house.default("B", "D2", at="2025-06-11")
    # The fund without B is 80, and C7(a) has taken D's 20 off it.
    assert call(house, service, "D2") == {"A": 15}


@pytest.mark.parametrize(
    ("name", "service", "due_on"),
    [*((*each, "2025-06-17") for each in COOLING_OFF), ("2013", "swapclear", "2025-06-16")],
)
def test_a_c6_notice_on_a_saturday_counts_from_the_monday(house, name, service, due_on):
    open_fund(house, name, service, A=60, D=20)
    house.default("D", at="2025-06-14")
    call(house, service, expected_reduction="0.25")
    assert house.events("unfunded_call_made")[0]["due_on"] == due_on


@pytest.mark.parametrize(("name", "service"), ON_THE_FUND_AMOUNT)
def test_what_a_leaver_bore_still_reduces_the_fund_amount(house, name, service):
    open_fund(house, name, service, A=40, B=30, C=10, D=20)
    house.default("D", at="2025-06-10")
    house.lose(service, 36 * M)
    complete(house, service)
    leave(house, service, "B")
    house.default("C", "D2", at="2025-06-20")
    # D's 20, C's 10, and the 8 and 6 that A and B bore: 44% of 100.
    assert call(house, service, "D2", expected_reduction="0.25") == {"A": 17.6}


def test_what_a_repaid_defaulter_bore_for_another_still_reduces_the_fund(house):
    open_fund(house, "2025-01", "forexclear", A=50, B=25, C=5, D=20)
    house.default("D", at="2025-06-10")
    house.lose("forexclear", 36 * M)
    complete(house, "forexclear")
    house.default("B", "D2", at="2025-06-12")
    house.do("certify_default_loss", default="D2")
    repay_defaulter(house, "forexclear", "D2")
    house.default("C", "D3", at="2025-06-20")
    # F7(b): D's 20, C's 5, and the 10 and 5 that A and B bore.
    assert call(house, "forexclear", "D3") == {"A": 20}


def test_a_members_leaving_does_not_enlarge_repoclears_supplementary_call(house):
    open_fund(house, "2025-01", "repoclear", A=300, B=200, D=100)
    house.default("D", at="2025-06-10")
    house.lose("repoclear", 150 * M)
    complete(house, "repoclear")
    leave(house, "repoclear", "B")
    house.do("call_supplementary", default="D1", fund="repoclear")
    # R8(b): 600 less 100 and 50 is 50 short of the floor.
    assert in_millions(house, "repoclear", "due")["A"] == 50
    house.refused("floor_not_breached", "call_supplementary", default="D1", fund="repoclear")


def test_a_determination_on_the_day_of_the_default_does_not_make_a_joiner_callable(house):
    house.join("repoclear", A=600 * M, D=400 * M)
    admit(house, "repoclear", "N", at="2025-06-05")
    house.do("call_first_contribution", service="repoclear", member="N")
    determine_and_default(house, "repoclear")
    assert call(house, "repoclear", expected_reduction="0.25") == {"A": 240}


@pytest.mark.parametrize("service", ["forexclear", "repoclear"])
def test_a_determination_on_the_day_of_the_default_does_not_undo_a_joining_date(house, service):
    open_fund(house, "2013", service, A=600, D=400)
    admit(house, service, "N", at="2025-06-05")
    house.do("call_first_contribution", service=service, member="N")
    first = in_millions(house, service)["N"]
    determine_and_default(house, service)
    # F2(a), F8(b): two fifths of what each had on 5 June.
    assert call(house, service) == {"A": 240, "N": first * 2 / 5}


@pytest.mark.parametrize(("name", "service"), ON_THE_FUND_AMOUNT)
def test_a_first_contribution_determined_on_the_day_of_the_default_is_no_base(house, name, service):
    adopt(house, name)
    admit(house, service, "A", "D")
    record_losses(house, service, A=1)
    record_margins(house, service, A=1, D=1)
    house.do("determine_contributions", fund=fund_of(house, service))
    before = in_millions(house, service)["A"]
    admit(house, service, "N", at="2025-07-01T07:00:00")
    determine_and_default(house, service)
    # D had half of the Fund Amount.
    assert call(house, service, expected_reduction="0.25") == {"A": before / 2}


def determine_and_default(house, service):
    record_losses(house, service, "2025-07-01T08:00:00", A=1)
    record_margins(house, service, A=1, D=1, N=1)
    house.do("determine_contributions", fund=fund_of(house, service))
    house.do("settle_calls", service=service)
    house.default("D", at="2025-07-01T15:00:00")


def test_joining_in_a_default_period_is_no_determination_date(house):
    open_fund(house, "2013", "forexclear", A=60, B=20, D=20)
    house.default("D", at="2025-06-10")
    admit(house, "forexclear", "N", at="2025-06-11")
    house.do("call_first_contribution", service="forexclear", member="N")
    house.do("settle_calls", service="forexclear")
    house.default("B", "D2", at="2025-06-20")
    assert call(house, "forexclear", "D2") == {"A": 24}


def test_a_joiner_that_the_first_release_stored_is_known_by_its_rule():
    fund, place = DefaultFund.restore(DefaultFund.id_of("repoclear")), {"fund": "repoclear"}
    FundOpened(**place, currency="GBP", services=("repoclear",)).apply(fund)
    for member, rule in {"A": "R6", "N": "R4"}.items():
        its = {**place, "service": "repoclear", "member": member}
        ServiceJoined(**its).apply(fund)
        ContributionSet(**its, currency="GBP", amount=M, fund_amount=M, rule=rule).apply(fund)
    IndemnitiesFixed(**place, default="D1", member="D", day="2025-06-10").apply(fund)
    liable = fund.defaults["D1"].indemnities["repoclear"]
    assert {member: each.joiner for member, each in liable.items()} == {"A": False, "N": True}


@pytest.fixture
def general(house):
    """The General fund of 2012, whose RepoClear part is 105 in every 515."""
    house.at = "2012-05-08"
    open_fund(house, "2012-05", "repoclear", A=103, B=103, D=103)
    house.default("D")
    return house


def general_part(house, at, **fields):
    record_margins(house, "repoclear", at, A=1, B=1)
    house.do("determine_contributions", fund="general", **fields)
    determined = in_millions(house, "repoclear")
    return determined["A"] + determined["B"]


def test_the_general_fund_stays_reduced_by_what_a_leaver_bore(general):
    general.lose("repoclear", 309 * M)
    complete(general, "repoclear")
    general.do("resign_from_service", service="repoclear", member="B", effective_on="2012-07-02")
    # Rules 32 and 33: 515 less 309 is two fifths.
    assert general_part(general, "2012-08-01") == 42
    assert general_part(general, "2012-11-01") == 42


def test_the_general_fund_has_back_a_defaulters_contribution_once_it_is_repaid(general):
    assert general_part(general, "2012-08-01") == 84
    general.do("certify_default_loss", default="D1")
    repay_defaulter(general, "repoclear")
    assert general_part(general, "2012-11-01") == 105


def test_the_general_fund_has_back_a_loss_that_is_revised_down(general):
    general.lose("repoclear", 206 * M)
    assert general_part(general, "2012-08-01") == 63
    general.do("revise_loss", default="D1", loss=1, amount=103 * M)
    assert general_part(general, "2012-11-01") == 84
