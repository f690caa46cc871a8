"""Cash that is no part of a contribution stays moved too. The figures are model-worked."""

from pathlib import Path

from infra.files.rulebooks import edition
from tests.house import M
from tests.slips import balances

HERE = Path(__file__).parent


def replace(house, type, **changes):
    """Correct some fields of the first command of a type."""
    old = next(each for each in house.backstop.history() if each["type"] == type)
    house.do(
        "correct", reason="A slip", replace={old["id"]: old["command"] | {"at": None} | changes}
    )


def test_additional_margin_that_was_not_called_for_is_owed_back(house):
    house.backstop.run(HERE / "histories/additional-margin.yaml")
    first = next(x for x in house.backstop.history() if x["type"] == "record_dfam_payment")
    before = house.members("forexclear", "due")["A"]
    # A paid 15m and was repaid it. Had it paid only 12m, it would have had 3m too much.
    replace(house, "record_dfam_payment", amount=12 * M)
    assert first["command"]["amount"] == "15000000.00"
    [kept] = house.events("cash_kept")
    assert (kept["kept"]["member"], kept["kept"]["amount"]) == ("A", "-3000000.00")
    assert house.members("forexclear", "due")["A"] == before + 3 * M


def test_a_charge_that_was_paid_in_excess_is_owed_back(house):
    house.join("equities", A=30 * M, B=10 * M, D=0)
    house.default("D")
    house.lose("equities", 100 * M, id="loss")
    house.do("call_unfunded", default="D1", service="equities")
    house.do("settle_calls", service="equities")
    house.do("attribute_losses", default="D1")
    fund = {"default": "D1", "fund": "equities"}
    house.do("start_loss_distribution", **fund)
    house.do("record_cash_flows", **fund, at="2025-06-03", day="2025-06-03", paid=False)
    # E10: 20m is uncovered after 40m funded and 40m unfunded, and A's part is three quarters.
    house.do("record_charge_payment", **fund, member="A")
    replace(house, "record_loss", amount=92 * M)
    assert house.waterfall("equities")["haircuts"] == {"A": 9 * M}
    assert house.members("equities", "due") == {"A": -6 * M, "B": 0, "D": 0}


def test_a_closures_payment_is_kept_in_the_final_net_sum(house):
    house.backstop.run(HERE / "mistakes/member-left-out-of-closure.yaml")
    house.at, account = "2025-06-16", ("net_sum/forexclear/ALDER/due", "USD")
    house.do("pay_closure_instalment", fund="forexclear")
    [instalment] = house.events("net_sums_settled")
    assert account not in balances(house.backstop)
    closure = next(x for x in house.backstop.history() if x["type"] == "close_service")
    alder, *others = closure["command"]["accounts"]
    replace(house, "close_service", accounts=[alder | {"cash_margin": 90 * M}, *others])
    assert house.events("net_sums_settled")[-1]["paid"] == instalment["paid"]
    # It has been given back 10m of margin that it never had.
    assert balances(house.backstop)[account] == -10 * M


def test_a_recovery_that_is_worked_out_again_is_warned_of(house):
    house.join("equities", A=100, D=10)
    house.default("D")
    loss = {"type": "record_loss", "default": "D1", "service": "equities"}
    house.do(**loss, id="loss", amount=50)
    house.attribute()
    house.do("record_recovery", default="D1", fund="equities", amount=24)
    for amount, codes in ((45, []), (22, ["cash_worked_again"])):
        outcome = house.do("correct", reason="A slip", replace={"loss": loss | {"amount": amount}})
        assert [warning.code for warning in outcome.warnings] == codes
    # Rule 28: A had all 24. It now bears only 12, and the house keeps the rest.
    assert "(A GBP 12.00 less)" in outcome.warnings[0].message


def test_a_haircut_that_is_worked_out_again_is_warned_of_with_its_sum(house):
    house.backstop.run(HERE / "mistakes/flow-ten-times-too-high.yaml")
    first = next(x for x in house.backstop.history() if x["type"] == "record_loss")
    cover = {"type": "record_margin_cover", "default": "D1", "service": "forexclear"}
    late = cover | {"at": "2025-06-10", "amount": 5 * M, "before": first["id"]}
    outcome = house.do("correct", reason="Missed", insert=[late])
    # ALDER is the only gainer, so 5m more of resources takes 5m off its haircut.
    assert any("(ALDER USD 5,000,000.00 more)" in each.message for each in outcome.warnings)


def surplus_paid(house):
    """D has 90 of cover and a contribution of 20, and is paid 80 after a loss of 30."""
    house.join("equities", A=100, D=20)
    house.default("D")
    house.do("record_margin_cover", default="D1", service="equities", amount=90)
    house.do("record_loss", default="D1", service="equities", amount=30)
    house.do("complete_default_management", default="D1", fund="equities")
    house.do("certify_default_loss", default="D1")
    house.do("return_surplus", default="D1")
    return {"service": "equities", "member": "D"}


def test_a_defaulter_that_was_paid_too_little_can_be_paid_the_rest(house):
    its = surplus_paid(house)
    replace(house, "record_loss", amount=25)
    assert house.members("equities", "due")["D"] == -5
    house.refused("payment_exceeds_due", "record_repayment", **its, amount=6)
    house.do("record_repayment", **its, amount=5)
    assert house.members("equities", "due")["D"] == 0


def test_it_is_not_paid_the_rest_once_a_new_loss_opens_its_net_sum(house):
    its = surplus_paid(house)
    replace(house, "record_loss", amount=25)
    house.do("record_loss", default="D1", service="equities", amount=3)
    house.refused("already_in_default", "record_repayment", **its, amount=5)


def test_a_defaulter_that_was_paid_too_much_can_pay_it_back(house):
    its = surplus_paid(house)
    replace(house, "record_loss", amount=37)
    assert house.members("equities", "due")["D"] == 7
    house.do("record_payment", **its, amount=7)
    assert house.members("equities", "due")["D"] == 0


def test_a_surplus_from_a_fund_that_has_changed_currency_is_owed_back_in_the_new_one(house):
    house.join("equities", A=100, D=20)
    house.default("D")
    house.do("record_margin_cover", default="D1", service="equities", amount=90)
    house.do("set_fx_rate", base="GBP", quote="EUR", rate="1.25")
    rulebook = edition("2025-01").model_dump(mode="json", exclude_none=True)
    rulebook["funds"]["equities"]["currency"] = "EUR"
    house.do("adopt_rulebook", rulebook=rulebook)
    house.do("complete_default_management", default="D1", fund="equities")
    house.do("return_surplus", default="D1")
    replace(house, "record_margin_cover", amount=82)
    # It had GBP 8 too much.
    assert house.members("equities", "due")["D"] == 10
