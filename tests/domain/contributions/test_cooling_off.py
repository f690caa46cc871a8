"""Rules C7, E7 and L7 of 2013, and L7 of 2016. The figures are model-worked from the text."""

import pytest

from tests.house import M
from tests.risk_data import in_millions, record_losses, record_margins

DETERMINE = "determine_contributions"


@pytest.fixture(
    params=["2013 commodities", "2013 equities", "2013 listed_rates", "2016 listed_rates"]
)
def fund(request, house):
    edition, fund = request.param.split()
    house.do("adopt_rulebook", edition=edition, at="2014-06-02")
    house.do("set_fx_rate", base="GBP", quote="USD", rate=1)
    house.do("set_capped_amount", fund=fund, amount=0)
    return fund


def complete(house, fund):
    house.do("complete_default_management", default="D1", fund=fund, at="2014-06-03")


def determine(house, fund, at):
    record_losses(house, fund, at, A=1)
    record_margins(house, fund, A=1)
    return house.submit(DETERMINE, fund=fund)


def test_a_contribution_set_off_for_another_fund_starts_a_cooling_off_period(house, fund):
    house.join(fund, A=M, B=M, D=M)
    house.join("swapclear", A=10 * M, D=10 * M)
    house.default("D")
    # Rules 16(b)(ii) and 26: the last million comes from this fund, which has no loss.
    house.lose("swapclear", 11 * M)
    complete(house, fund)
    house.do("resign_from_service", service=fund, member="B", after_default="D1")
    # Thirty days, counting 3 June, end on 2 July.
    assert determine(house, fund, "2014-07-02").code == "determination_suspended"
    assert determine(house, fund, "2014-07-03").status == "accepted"


def test_a_loss_met_only_from_another_fund_starts_none(house, fund):
    house.join(fund, A=M, B=M)
    house.do("admit_member", member="D", services=[fund])
    house.join("swapclear", A=10 * M, D=10 * M)
    house.default("D")
    house.lose(fund, M)
    complete(house, fund)
    assert determine(house, fund, "2014-06-04").status == "accepted"


def test_there_is_no_supplementary_call_unless_a_contribution_was_applied(house, fund):
    house.join(fund, A=M // 2, B=M // 2, D=2 * M)
    house.default("D")
    complete(house, fund)
    # Without D's 2m the fund is below its floor, but C7(a) keeps the whole rule from applying.
    house.refused("not_cooling_off", "call_supplementary", default="D1", fund=fund)


def test_a_notice_to_resign_changes_no_share_of_a_supplementary_call(house, fund):
    house.join(fund, A=2 * M, B=M, C=M, D=M)
    house.default("D")
    house.lose(fund, 5 * M)
    complete(house, fund)
    house.do("resign_from_service", service=fund, member="B", after_default="D1")
    house.do("call_supplementary", default="D1", fund=fund)
    # Nothing is left, so C7(b) shares the whole floor, three minimums, as 2 to 1 to 1.
    floor = 2.25 if fund == "commodities" else 1.5
    due = in_millions(house, fund, "due")
    assert due == {"A": floor / 2, "B": floor / 4, "C": floor / 4, "D": 0}


def test_a_fund_that_a_default_of_2012_emptied_can_still_be_restored(house):
    house.do("adopt_rulebook", edition="2012-05", at="2012-06-01")
    house.join("equities", A=M, B=M, D=M)
    house.do("set_capped_amount", fund="general", amount=0)
    house.default("D")
    house.lose("equities", 3 * M)
    house.do("complete_default_management", default="D1", fund="general")
    house.do("adopt_rulebook", edition="2013")
    house.do("call_supplementary", default="D1", fund="equities")
    assert in_millions(house, "equities", "due") == {"A": 0.75, "B": 0.75, "D": 0}
