"""Facts that come late or in disorder. The figures are model-worked from Rules 15 and 21."""

import subprocess
import sys
from decimal import Decimal

import pytest

from tests.endgame import Spent
from tests.house import M

D1 = {"default": "D1"}


@pytest.fixture
def overlapping(house):
    """X and Y default together. Each loses 70 beyond its own 10; there is 20 and then 100."""
    house.join("equities", A=60, B=40, X=10, Y=10)
    house.do("set_capped_amount", fund="equities", amount=20)
    for default, member in (("D1", "X"), ("D2", "Y")):
        house.default(member, default)
    return house


@pytest.mark.parametrize("order", [("D1", "D2"), ("D2", "D1")])
def test_overlapping_defaults_draw_in_the_order_of_their_notices(overlapping, order):
    for default in order:
        overlapping.lose("equities", 80, default)
    first, second = (overlapping.waterfall("equities", x) for x in ("D1", "D2"))
    assert (first["applied"]["capped_amount"], first["borne"]) == (20, {"A": 30, "B": 20})
    assert (second["borne"], second["uncovered"]) == ({"A": 30, "B": 20}, 20)
    overlapping.check()


@pytest.mark.parametrize("order", [("D1", "D2"), ("D2", "D1")])
def test_a_loss_that_comes_after_completion_still_ranks_by_its_notice(house, order):
    house.join("equities", A=60, X=0, Y=0)
    house.default("X")
    house.do("complete_default_management", **D1, fund="equities")
    house.default("Y", "D2", at="2025-06-12")
    for default in order:
        house.lose("equities", 50, default)
    assert [house.waterfall("equities", x)["borne"] for x in ("D1", "D2")] == [{"A": 50}, {"A": 10}]


def test_a_completed_defaults_loss_keeps_its_place_before_it_is_attributed(house):
    house.join("equities", A=60, X=0, Y=0)
    house.default("X")
    house.do("complete_default_management", **D1, fund="equities")
    house.do("record_loss", **D1, service="equities", amount=50)
    house.do("certify_default_loss", **D1)
    house.default("Y", "D2", at="2025-06-12")
    house.lose("equities", 50, "D2")
    assert house.waterfall("equities", "D2")["borne"] == {"A": 10}


def test_a_certified_loss_keeps_its_place_before_it_is_attributed(overlapping):
    overlapping.do("record_loss", **D1, service="equities", amount=25)
    overlapping.do("certify_default_loss", **D1)
    overlapping.lose("equities", 40, "D2")
    assert overlapping.waterfall("equities", "D2")["applied"]["capped_amount"] == 5
    assert overlapping.waterfall("equities")["uncovered"] == 15


def test_what_an_earlier_default_frees_goes_to_the_later(overlapping):
    for default in ("D1", "D2"):
        overlapping.lose("equities", 80, default)
    overlapping.do("revise_loss", **D1, loss=1, amount=10)
    second = overlapping.waterfall("equities", "D2")
    assert (second["applied"]["capped_amount"], second["borne"]) == (20, {"A": 30, "B": 20})
    assert second["uncovered"] == 0


@pytest.mark.parametrize("completed", [True, False])
@pytest.mark.parametrize("attributed_first", [True, False])
def test_a_share_that_fell_due_survives_the_members_own_default(house, attributed_first, completed):
    house.join("equities", A=60, B=40, X=10)
    house.default("X")
    house.do("record_loss", **D1, service="equities", amount=60)
    house.do("certify_default_loss", **D1)
    house.do("issue_rule19_certificate", **D1)
    if attributed_first:
        house.do("attribute_losses", **D1)
    if completed:
        house.do("complete_default_management", **D1, fund="equities")
    house.default("B", "D2")
    house.lose("equities", 25, "D2")
    house.do("attribute_losses", **D1)
    assert house.waterfall("equities")["borne"] == {"A": 30, "B": 20}
    assert house.waterfall("equities", "D2")["applied"] == {
        "defaulter_contribution": 20,
        "funded": 5,
    }


def test_a_members_own_default_moves_no_penny_between_the_others(house):
    house.join("equities", A=44 * M, B=17 * M, C=79 * M, D=60 * M, E=191 * M, X=M, Y=M)
    house.default("X")
    house.lose("equities", 351_900_000)
    before = house.waterfall("equities")["borne"]
    house.default("Y", "D2")
    house.do("attribute_losses", **D1)
    assert house.waterfall("equities")["borne"] == before


@pytest.mark.parametrize("attributed_between", [True, False])
def test_the_rate_at_completion_stands(house, attributed_between):
    house.join("equities", A=100, X=0)
    house.join("forexclear", B=100, X=40)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    house.default("X")
    house.lose("equities", 50)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="2")
    if attributed_between:
        house.attribute()
    for fund in ("equities", "forexclear"):
        house.do("complete_default_management", **D1, fund=fund)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1")
    house.attribute()
    # USD 40 is GBP 20.
    assert house.waterfall("equities")["borne"] == {"A": 30}


@pytest.mark.parametrize("further", [0, 4 * M])
@pytest.mark.parametrize("attributed_first", [True, False])
def test_a_later_certificate_lowers_no_share_that_has_fallen_due(house, attributed_first, further):
    """2012, Rule 28(a). After the Capped Amount's 20m, A and B owe 30m each."""
    house.do("adopt_rulebook", edition="2012-05")
    house.join("equities", A=40 * M, B=40 * M, X=0)
    house.default("X")
    house.do("record_loss", **D1, service="equities", amount=80 * M)
    house.do("certify_default_loss", **D1)
    house.do("issue_rule19_certificate", **D1)
    if attributed_first:
        house.do("attribute_losses", **D1)
    house.do("set_contribution", service="equities", member="B", amount=10 * M, at="2025-06-03")
    if further:
        house.do("record_loss", **D1, service="equities", amount=further)
    house.attribute()
    assert house.waterfall("general")["borne"] == {"A": 30 * M + further, "B": 30 * M}


def test_a_defaulters_call_is_not_paid_from_a_share_that_it_still_owes(house):
    house.join("equities", A=30, B=10, X=0)
    house.default("X")
    house.do("record_loss", **D1, service="equities", amount=40)
    house.do("certify_default_loss", **D1)
    house.do("issue_rule19_certificate", **D1)
    house.do("call_unfunded", **D1, service="equities")
    house.default("B", "D2")
    for default in ("D1", "D2"):
        house.do("complete_default_management", default=default, fund="equities")
    house.attribute()
    assert house.waterfall("equities")["applied"] == {"funded": 40}


def test_money_that_waits_to_be_repaid_adds_no_weight(house):
    house.join("equities", A=90, B=30, X=10)
    house.do("set_contribution", service="equities", member="A", amount=30)
    house.default("X", at="2025-06-10")
    house.lose("equities", 50)
    assert house.waterfall("equities")["borne"] == {"A": 20, "B": 20}


def test_a_contribution_that_is_paid_late_takes_its_share_then(house):
    house.join("equities", A=30, B=10, X=10)
    house.do("set_contribution", service="equities", member="B", amount=30)
    house.default("X", at="2025-06-10")
    house.lose("equities", 40)
    assert house.waterfall("equities")["borne"] == {"A": 20, "B": 10}
    house.do("record_payment", service="equities", member="B", amount=20)
    house.do("attribute_losses", **D1)
    assert house.waterfall("equities")["borne"] == {"A": 15, "B": 15}


@pytest.mark.parametrize(("loss", "capped"), [(4, 2), (30, 5)])
def test_a_reinstated_capped_amount_is_untouched_by_an_earlier_default(house, loss, capped):
    house.join("equities", A=50, X=2)
    house.do("set_capped_amount", fund="equities", amount=5)
    house.default("X")
    house.lose("equities", 5)
    house.do("set_capped_amount", fund="equities", amount=8)
    house.do("revise_loss", **D1, loss=1, amount=loss)
    house.attribute()
    assert house.waterfall("equities")["applied"]["capped_amount"] == capped
    assert house.state()["funds"]["equities"]["capped_amount"] == "8.00"


def test_a_restored_contribution_that_is_needed_again_is_no_longer_promised(house):
    spent = Spent(house, loss=70, calls=False)
    spent.do("complete_default_management")
    house.do("set_contribution", service="forexclear", member="A", amount=50 * M, paid=True)
    for amount in (30, 70):
        house.do("revise_loss", **D1, loss=1, amount=amount * M)
    house.attribute()
    assert (spent.members("funded")["A"], spent.members("due")) == (50, {})


def test_a_long_run_of_like_losses_is_shared_once(house):
    house.join("equities", A=100, B=100, C=100, X=0)
    house.default("X")
    for number in range(30):
        house.do("record_loss", **D1, service="equities", amount="0.01", account=f"{number:03}")
    house.attribute()
    assert house.waterfall("equities")["borne"] == dict.fromkeys("ABC", Decimal("0.10"))
    [applied] = house.events("contributions_applied")
    assert (applied["loss"], applied["last_loss"]) == (1, 30)
    met = house.events("loss_met")
    assert [each["outstanding"] for each in met] == ["0.00"] * 30
    assert sum(Decimal(x["application"]["shares"].get("A", 0)) for x in met) == Decimal("0.10")


def test_late_cover_frees_haircuts_which_then_go_back(house):
    spent = Spent(house).start()
    spent.day(11, B=300)
    house.do("record_margin_cover", **D1, service="forexclear", amount=50 * M)
    house.do("attribute_losses", **D1)
    assert (spent["applied"]["loss_distribution"], spent["applied"]["unfunded"]) == (30, 100)
    spent.do("complete_default_management")
    spent.do("return_distribution_surplus")
    assert spent["haircuts"] == {"B": 30}


def test_a_haircut_counts_the_cover_of_a_loss_that_is_not_yet_certified(house):
    spent = Spent(house).start()
    client = {**D1, "service": "forexclear", "account": "client"}
    house.do("record_margin_cover", **client, amount=90 * M)
    house.do("record_loss", **client, amount=40 * M)
    spent.day(11, B=340)
    # 340 is paid out, against 220 and the 40 that the client's loss needs.
    assert spent["haircuts"] == {"B": 80}


def test_repoclear_counts_a_call_that_is_not_yet_paid(house):
    spent = Spent(house, service="repoclear", calls=False)
    house.do("call_unfunded", **D1, service="repoclear")
    spent.start().day(11, B=300)
    assert spent["haircuts"] == {"A": 40, "B": 24, "C": 16}


def test_an_insurer_that_fails_after_a_closure_adds_to_the_cuts(house):
    spent = Spent(house)
    house.do("issue_rule19_certificate", **D1, insurance={"forexclear": 50 * M})
    house.do("attribute_losses", **D1)
    spent.do("determine_insufficient_resources", without_invitation=True)
    values = {"A": 150, "B": 50, "C": -170}
    accounts = [{"member": name, "close_out": x * M} for name, x in values.items()]
    spent.do("close_service", at="2025-06-12", accounts=accounts)
    spent.do("record_insurance_failure")
    assert (spent["applied"]["closure"], spent["uncovered"]) == (80, 0)
    assert spent.last("shortfall_redetermined", "changes") == {"A": 37.5, "B": 12.5}
    house.check()


def test_a_recovery_that_another_fund_turns_out_to_share_is_owed_back(house):
    house.join("equities", A=100, X=0)
    house.join("swapclear", B=100, X=0)
    house.default("X")
    house.lose("equities", 30)
    house.do("record_recovery", **D1, fund="equities", amount=40)
    house.lose("swapclear", 50)
    assert house.waterfall("equities")["recovered"] == {"A": 15}
    assert house.waterfall("rates")["recovered"] == {"B": 25}
    assert house.members("equities", "due")["A"] == 15
    house.do("record_recovery", **D1, fund="rates", amount=16)
    assert house.members("equities", "due")["A"] == 9
    house.check()


def test_a_recovery_waits_for_a_missing_rate_and_says_so(house):
    house.join("equities", A=100, X=0)
    house.join("forexclear", B=100, X=0)
    house.default("X")
    house.do("record_loss", **D1, service="equities", amount=40)
    house.lose("forexclear", 50)
    outcome = house.do("record_recovery", **D1, fund="equities", amount=40)
    assert [warning.code for warning in outcome.warnings] == ["missing_rate"]
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    house.do("attribute_losses", **D1)
    assert house.waterfall("forexclear")["recovered"] == {"B": 25}


def test_an_account_cannot_be_overdrawn_even_under_python_optimise():
    overdraw = (
        "from domain.model.fund.state import DefaultFund\n"
        "DefaultFund.restore('fund/rates').post('fund/rates/capped_amount', -1)"
    )
    ran = subprocess.run([sys.executable, "-O", "-c", overdraw], capture_output=True, text=True)
    assert "fund/rates/capped_amount is overdrawn" in ran.stderr


def test_a_closed_funds_late_cover_repays_its_own_members_before_another_funds(house):
    house.join("equities", E=100 * M, D=0)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    spent = Spent(house)
    house.lose("equities", 40 * M)
    spent.do("determine_insufficient_resources", without_invitation=True)
    values = {"A": 150, "B": 50, "C": -120}
    accounts = [{"member": name, "close_out": x * M} for name, x in values.items()]
    spent.do("close_service", at="2025-06-12", accounts=accounts)
    # 80 makes good the cuts, 200 repays the contributions, and 25 is GBP 20.
    house.do("record_margin_cover", **D1, service="forexclear", amount=305 * M)
    house.do("attribute_losses", **D1)
    assert spent["recovered"] == {"A": 100, "B": 60, "C": 40}
    assert house.waterfall("equities")["borne"] == {"E": 20 * M}
