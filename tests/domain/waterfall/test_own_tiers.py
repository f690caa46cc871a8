"""A `waterfall` of a rulebook's own. The figures are model-worked."""

from decimal import Decimal

import pytest

from tests.houses import FUNDED, HOUSE, UNFUNDED, call, calls, fund, house_under, pool, rulebook


def started(main, **pools):
    house = house_under(rulebook(main), **pools)
    house.join("listed", A=60, B=40, D=10)
    house.default("D", at="2025-06-10")
    return house


def paid(house, fund="main", default="D1"):
    """What each source but the Defaulter has paid, and what is left."""
    figures = house.waterfall(fund, default)
    figures["applied"].pop("defaulter_contribution", None)
    return figures["applied"], figures["uncovered"]


def test_a_tier_shares_by_what_each_source_has_left():
    house = started(fund(pool("first"), [FUNDED, pool("second")]), first=20, second=25)
    house.lose("listed", 80)
    assert paid(house) == ({"first": 20, "funded": 40, "second": 10}, 0)
    assert house.waterfall("main")["borne"] == {"A": 24, "B": 16}
    assert house.state()["funds"]["main"]["pools"] == {"first": "0.00", "second": "15.00"}
    order = list(house.state()["defaults"]["D1"]["funds"]["main"]["applied"])
    assert order[3:6] == ["first", "funded", "second"]
    house.check()


def test_a_pool_ahead_of_the_members_needs_no_certificate_but_one_beside_them_does():
    house = started(fund(pool("first"), [FUNDED, pool("second")]), first=20, second=25)
    house.do("record_loss", default="D1", service="listed", amount=25)
    house.do("certify_default_loss", default="D1")
    house.do("attribute_losses", default="D1")
    assert paid(house) == ({"first": 15}, 0)
    house.do("record_loss", default="D1", service="listed", amount=6)
    house.do("certify_default_loss", default="D1")
    house.refused("certificate_required", "attribute_losses", default="D1")


def test_a_tier_that_can_be_called_holds_back_the_next_until_it_is_paid():
    main = fund(FUNDED, [UNFUNDED, pool("beside")], pool("last"), unfunded=calls(2))
    house = started(main, beside=50, last=100)
    house.lose("listed", 400)
    assert paid(house) == ({"funded": 100, "beside": 50}, 240)
    call(house, 150)
    assert paid(house) == ({"funded": 100, "beside": 50, "unfunded": 150}, 90)
    house.do("call_unfunded", default="D1", service="listed", amount=50)
    house.do("attribute_losses", default="D1")
    assert paid(house)[1] == 90
    house.do("settle_calls", service="listed")
    house.do("attribute_losses", default="D1")
    assert paid(house) == ({"funded": 100, "beside": 50, "unfunded": 200, "last": 40}, 0)
    house.check()


def test_completion_ends_the_calls_and_so_lets_the_next_tier_pay():
    house = started(fund(FUNDED, UNFUNDED, HOUSE, unfunded=calls(2)))
    house.lose("listed", 150)
    house.do("limit_tail", default="D1", fund="main", amount=30)
    house.do("complete_default_management", default="D1", fund="main")
    house.refused("call_window_closed", "call_unfunded", default="D1", service="listed", amount=1)
    house.do("attribute_losses", default="D1")
    assert paid(house) == ({"funded": 100, "clearing_house": 30}, 10)


def test_a_call_with_no_trigger_names_its_amount_within_the_limit():
    house = started(fund(FUNDED, UNFUNDED, unfunded=calls(2)))
    where = {"default": "D1", "service": "listed"}
    house.refused("amount_required", "call_unfunded", **where)
    assert house.refused("call_limit_reached", "call_unfunded", **where, amount=201).rule == "L"
    house.do("call_unfunded", **where, amount=50)
    assert house.members("listed", "due") == {"A": 30, "B": 20, "D": 0}


def test_a_call_with_no_limit_takes_any_loss_by_contribution():
    house = started(fund(FUNDED, UNFUNDED, HOUSE, unfunded=calls()))
    house.lose("listed", 100_110)
    call(house, 40_000)
    assert paid(house) == ({"funded": 100, "unfunded": 40_000}, 60_000)
    call(house, 70_000)
    assert house.waterfall("main")["borne"] == {"A": 60_060, "B": 40_040}
    house.check()


def test_a_tier_can_be_for_one_kind_of_loss():
    house = started(fund({"sources": [pool("sales")], "kinds": ["auction"]}, FUNDED), sales=30)
    house.lose("listed", 30)
    house.lose("listed", 40, kind="auction")
    assert paid(house) == ({"sales": 30, "funded": 30}, 0)


def test_a_refill_is_for_later_defaults():
    house = started(fund(pool("first"), FUNDED), first=20)
    house.lose("listed", 40)
    house.do("set_pool", pool="first", currency="EUR", amount=20)
    house.do("attribute_losses", default="D1")
    assert paid(house) == ({"first": 20, "funded": 10}, 0)
    house.default("B", default="D2", at="2025-06-11")
    house.lose("listed", 51, default="D2")
    assert paid(house, default="D2") == ({"first": 15}, 0)
    house.check()


def test_a_pool_is_one_that_the_rulebook_names_in_its_funds_currency():
    house = started(fund(pool("first"), FUNDED))
    house.refused("unknown_pool", "set_pool", pool="frist", currency="EUR", amount=1)
    house.refused("wrong_currency", "set_pool", pool="first", currency="USD", amount=1)
    [warning] = house.do("set_capped_amount", fund="main", amount=5).warnings
    assert warning.code == "unused_layer"


def test_recoveries_repay_the_members_from_the_last_tier_and_then_the_pools():
    main = fund(pool("first"), [FUNDED, pool("second")], UNFUNDED, unfunded=calls(1))
    house = started(main, first=20)
    house.do("set_pool", pool="second", currency="EUR", amount=25, owner="exchange")
    house.lose("listed", 205)
    call(house, 50)
    house.do("record_recovery", default="D1", fund="main", amount=180)
    assert house.waterfall("main")["recovered"] == {"A": 90, "B": 60}
    [repaid] = (x["repaid"] for x in house.events("recovery_applied"))
    assert repaid["capped_amount"] == {"exchange": "25.00", "house": "5.00"}


def test_an_order_of_recoveries_repays_a_pool_to_its_owner():
    order = {"order": {"value": [["capped_amount"], ["contributions"]], "rule": "O"}}
    house = house_under(rulebook(fund(pool("first"), FUNDED), recoveries={"main": order}))
    house.do("set_pool", pool="first", currency="EUR", amount=20, owner="exchange")
    house.join("listed", A=60, B=40, D=10)
    house.default("D")
    house.lose("listed", 60)
    house.do("record_recovery", default="D1", fund="main", amount=30)
    assert house.events("recovery_applied")[0]["repaid"]["capped_amount"] == {"exchange": "20.00"}
    assert house.waterfall("main")["recovered"] == {"A": 6, "B": 4}


def test_a_correction_of_a_pool_moves_the_loss():
    house = house_under(rulebook(fund(pool("first"), FUNDED)))
    house.do("set_pool", id="slip", pool="first", currency="EUR", amount=200)
    house.join("listed", A=60, B=40, D=10)
    house.default("D")
    house.lose("listed", 80)
    right = {"type": "set_pool", "pool": "first", "currency": "EUR", "amount": 20}
    house.do("correct", reason="A nought too many", replace={"slip": right})
    assert paid(house) == ({"first": 20, "funded": 50}, 0)
    house.check()


def two_funds(one, other, **pools):
    house = house_under(rulebook(funds={"one": one, "other": other}), **pools)
    house.join("x", A=60, D=0)
    house.join("y", B=40, C=40)
    return house


@pytest.mark.parametrize("ahead", [(), (pool("own"),)])
def test_funds_share_a_pool_by_the_losses_that_reach_it(ahead):
    one = fund(*ahead, pool("both"), FUNDED, services=["x"])
    house = two_funds(one, fund(pool("both"), FUNDED, services=["y"]), both=20)
    house.do("admit_member", member="D", services=["y"])
    house.default("D")
    house.do("record_loss", default="D1", service="y", amount=10)
    house.lose("x", 30)
    assert paid(house, "one") == ({"both": 15, "funded": 15}, 0)
    assert paid(house, "other") == ({"both": 5, "funded": 5}, 0)


def test_no_loss_passes_a_shared_pool_that_has_money_left():
    tiers = [FUNDED, pool("both")], HOUSE
    house = two_funds(fund(*tiers, services=["x"]), fund(*tiers, services=["y"]), both=60)
    house.do("admit_member", member="D", services=["y"])
    house.default("D")
    house.do("record_loss", default="D1", service="y", amount=50)
    house.lose("x", 250)
    # The other fund's part is 10, of which it needs 50 x 10/90.
    assert paid(house, "other")[0] == {"funded": Decimal("44.44"), "both": Decimal("5.56")}
    assert paid(house, "one")[0]["both"] == Decimal("54.44")


def borrowing():
    lent = [{"pot": pot, "service": "y"} for pot in ("funded", "unfunded")]
    one = fund(FUNDED, *lent, HOUSE, services=["x"])
    return two_funds(one, fund(FUNDED, UNFUNDED, services=["y"], unfunded=calls(1)))


def test_a_fund_can_take_and_call_on_the_members_of_another():
    house = borrowing()
    house.default("D")
    house.lose("x", 160)
    assert paid(house, "one") == ({"funded": 140}, 20)
    [step] = (
        x for x in house.backstop.deadlines(on="2025-06-02") if x["command"] == "call_unfunded"
    )
    assert (step["fields"]["service"], step["fields"]["amount"]) == ("y", "20.00")
    call(house, 30, service="y")
    assert house.waterfall("one")["borne"] == {"A": 60, "B": 50, "C": 50}
    assert list(house.state()["defaults"]["D1"]["funds"]) == ["one"]
    house.do("complete_default_management", default="D1", fund="one")
    house.refused("call_window_closed", "call_unfunded", default="D1", service="y", amount=1)
    house.do("return_unfunded", default="D1", service="y")
    assert house.members("y", "due") == {"B": -5, "C": -5}
    assert house.backstop.explain("B")["figures"][0]["amount"] == "50.00"
    house.check()


def test_another_funds_members_owe_back_a_recovery_that_they_no_longer_need():
    house = borrowing()
    house.default("D")
    house.lose("x", 100)
    house.do("record_recovery", default="D1", fund="one", amount=40)
    assert house.waterfall("one")["recovered"] == {"B": 20, "C": 20}
    house.do("revise_loss", default="D1", loss=1, amount=70)
    assert house.waterfall("one")["recovered"] == {"A": 30, "B": 5, "C": 5}
    assert house.members("y", "due") == {"B": 15, "C": 15}
    house.check()


def test_a_fund_has_first_call_on_its_own_members():
    one = fund({"pot": "funded", "service": "y"}, FUNDED, services=["x"])
    house = two_funds(one, fund(pool("own"), FUNDED, services=["y"]))
    house.do("admit_member", member="D", services=["y"])
    house.default("D")
    house.do("record_loss", default="D1", service="y", amount=70)
    house.lose("x", 50)
    assert house.waterfall("other")["borne"] == {"B": 35, "C": 35}
    assert house.waterfall("one")["borne"] == {"A": 40, "B": 5, "C": 5}


def test_a_lender_stays_behind_a_default_when_a_later_edition_renames_it():
    house = borrowing()
    house.default("D")
    house.lose("x", 100)
    funds = {"one": fund(FUNDED, services=["x"]), "renamed": fund(FUNDED, services=["y"])}
    house.do("adopt_rulebook", rulebook=rulebook(funds=funds, edition="later"))
    house.lose("x", 10)
    assert house.waterfall("one")["borne"] == {"A": 60, "B": 25, "C": 25}
    assert house.members("y", "funded") == {"B": 15, "C": 15}
    house.check()
