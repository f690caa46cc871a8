"""Cash that is no part of a contribution stays moved too. The figures are model-worked."""

from pathlib import Path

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
