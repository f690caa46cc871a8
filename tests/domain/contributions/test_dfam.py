"""Monthly DFAM (R6). The figures are model-worked from that rule."""

from datetime import date

import pytest

from consumers.log.read_models import current
from projections.deadlines import deadlines
from tests.enquiring import store_of
from tests.house import M
from tests.risk_data import admit, in_millions, record_losses, record_margins

FUND = {"fund": "repoclear"}


def determine(house, at=None, **dfam):
    record_losses(house, "repoclear", at, days=25, A=1, B=1)
    record_margins(house, "repoclear", days=25, A=1, B=1)
    house.do("determine_contributions", **FUND, dfam=dfam)
    house.do("settle_calls", service="repoclear")


def pay(house, amount):
    return house.submit("record_dfam_payment", **FUND, member="A", amount=amount)


def due(house):
    with current(store_of(house)) as views:
        found = deadlines(views, date(2025, 6, 2))
    return [(x.command, str(x.due_on), x.amount / 100 / M) for x in found if "DFAM" in x.what]


@pytest.fixture
def repo(house):
    admit(house, "repoclear", "A", "B")
    determine(house, A=9 * M)
    return house


def test_it_is_due_with_the_contribution_and_is_no_part_of_it(repo):
    assert due(repo) == [("record_dfam_payment", "2025-06-06", 9)]
    assert pay(repo, 4 * M).status == "accepted"
    assert pay(repo, "5000000.01").code == "payment_exceeds_due"
    assert due(repo) == [("record_dfam_payment", "2025-06-06", 5)]
    assert in_millions(repo, "repoclear", "funded") == {"A": 250, "B": 250}


def test_what_was_paid_is_repaid_on_the_fourth_business_day_after_the_next_determination(repo):
    pay(repo, 4 * M)
    repo.refused("no_dfam", "repay_dfam", **FUND, at="2025-08-20")
    determine(repo, "2025-08-21", A=7 * M)
    # 25 August is a bank holiday.
    assert due(repo) == [("record_dfam_payment", "2025-08-28", 7), ("repay_dfam", "2025-08-28", 4)]
    pay(repo, 7 * M)
    assert "2025-08-28" in repo.refused("no_dfam", "repay_dfam", **FUND, at="2025-08-27").message
    repo.do("repay_dfam", **FUND, at="2025-08-28")
    [repaid] = repo.events("dfam_repaid")
    assert [posting["amount"] for posting in repaid["postings"]] == ["4000000.00"]
    repo.refused("no_dfam", "repay_dfam", **FUND)


def test_a_defaulters_is_margin_cover_and_is_not_repaid(repo):
    pay(repo, 4 * M)
    determine(repo, "2025-07-01")
    repo.default("A")
    repo.refused("no_dfam", "repay_dfam", **FUND, at="2025-07-07")
    assert due(repo) == [("realise_dfam", "None", 4)]
    repo.do("realise_dfam", **FUND, default="D1")
    repo.refused("no_dfam", "realise_dfam", **FUND, default="D1")
    repo.lose("repoclear", 5 * M)
    assert repo.waterfall("repoclear")["applied"] == {
        "margin_cover": 4 * M,
        "defaulter_contribution": M,
    }


def test_a_defaulter_that_paid_none_has_none_to_realise(repo):
    repo.default("A")
    assert due(repo) == []


def test_it_is_put_off_with_the_contributions_but_its_repayment_is_not(repo):
    repo.join("repoclear", D=2 * M)
    pay(repo, 4 * M)
    repo.default("D")
    repo.do("complete_default_management", default="D1", **FUND)
    record_losses(repo, "repoclear", "2025-08-01", days=25, A=1, B=1)
    record_margins(repo, "repoclear", days=25, A=3, B=1)
    repo.do("determine_contributions", **FUND, dfam={"A": 7 * M})
    repo.do("postpone_adjustment", default="D1", **FUND, until="2025-08-20")
    assert due(repo) == [("repay_dfam", "2025-08-07", 4), ("record_dfam_payment", "2025-08-20", 7)]
