"""All that a Defaulter owes and is owed goes into one net sum (Rules 8, 9, 15(a) and (b))."""

import pytest

from tests.endgame import Spent, in_millions
from tests.house import M

D2 = {"default": "D2", "service": "equities"}


def figures(house, name, default="D1", fund="equities"):
    return in_millions(house.waterfall(fund, default)[name])


def house_sum(house, default="D2"):
    house.do("certify_net_sums", default=default)
    return in_millions(house.events("net_sums_certified")[-1]["accounts"]["house"]["payable"])


@pytest.fixture
def missed_call(house):
    """D1 needs 10m unfunded from each of A and B. B defaults without paying."""
    house.join("equities", A=10 * M, B=10 * M, D=2 * M)
    house.default("D", at="2025-06-10")
    house.lose("equities", 42 * M)
    house.do("call_unfunded", default="D1", service="equities")
    house.do("record_payment", service="equities", member="A", amount=10 * M, at="2025-06-11")
    return house


@pytest.mark.parametrize("certified_early", [True, False])
@pytest.mark.parametrize(
    ("cover", "own_loss", "net_sum", "uncovered"),
    [(30, 0, 20, 0), (30, 24, -4, 0), (6, 3, -7, 4), (0, 0, -10, 10)],
)
def test_an_unpaid_call_ranks_before_the_defaulters_own_losses(
    missed_call, certified_early, cover, own_loss, net_sum, uncovered
):
    house = missed_call
    house.default("B", "D2", at="2025-06-12")
    house.do("record_margin_cover", **D2, amount=cover * M)
    if certified_early:
        house.do("certify_default_loss", default="D2")
    house.do("record_loss", **D2, amount=own_loss * M)
    house.do("certify_default_loss", default="D2")
    assert house_sum(house) == {"GBP": net_sum}
    house.do("attribute_losses", default="D1")
    assert figures(house, "uncovered") == uncovered


def test_a_contribution_in_another_fund_waits_for_that_funds_losses(missed_call):
    house = missed_call
    house.join("swapclear", A=50 * M, B=20 * M)
    house.default("B", "D2", at="2025-06-12")
    house.do("certify_default_loss", default="D2")
    house.lose("swapclear", 17 * M, "D2")
    assert figures(house, "borne", "D2", "rates") == {}
    house_sum(house)
    house.do("attribute_losses", default="D1")
    assert figures(house, "borne") == {"A": 20, "B": 13}


def test_an_unpaid_call_is_met_from_a_contribution_in_another_fund(missed_call):
    house = missed_call
    house.join("forexclear", A=50 * M, B=20 * M)
    house.do("set_fx_rate", base="GBP", quote="USD", rate="1.25")
    house.default("B", "D2", at="2025-06-12")
    house.do("certify_default_loss", default="D2")
    for fund in ("equities", "forexclear"):
        house.do("complete_default_management", default="D2", fund=fund)
    house.refused("loss_uncovered", "return_surplus", default="D2")
    house.do("attribute_losses", default="D1")
    assert figures(house, "borne") == {"A": 20, "B": 20}
    house.do("return_surplus", default="D2")
    # USD 20m, less GBP 10m at 1.25.
    assert house.events("surplus_returned")[-1]["contributions"] == "7500000.00"


def test_an_unpaid_charge_is_set_off(house):
    spent = Spent(house, "equities", loss=260).start()
    spent.day(11, fields={"paid": False})
    house.default("B", "D2", at="2025-06-12")
    house.do("record_margin_cover", **D2, amount=30 * M)
    # B's charge is 30% of 40m.
    assert house_sum(house) == {"GBP": 18}
    assert spent["haircuts"] == {"B": 12}


@pytest.fixture
def two_defaults(house):
    """A and B each bear 5m of D1. B's own default then costs A 4m."""
    house.join("equities", A=10 * M, B=10 * M, D=2 * M)
    house.default("D", at="2025-06-10")
    house.lose("equities", 12 * M)
    house.default("B", "D2", at="2025-06-12")
    return house


def test_a_recovery_for_a_defaulter_repays_those_that_bore_its_own_loss(two_defaults):
    house = two_defaults
    house.lose("equities", 9 * M, "D2")
    assert figures(house, "borne", "D2") == {"A": 4}
    house.do("record_recovery", default="D1", fund="equities", amount=8 * M, at="2025-09-01")
    house.do("reattribute_losses", default="D2")
    assert figures(house, "borne", "D2") == {}
    assert figures(house, "applied", "D2") == {"margin_cover": 4, "defaulter_contribution": 5}


def test_a_defaulter_whose_net_sum_is_settled_is_paid_a_recovery(two_defaults):
    house = two_defaults
    for default in ("D1", "D2"):
        house.do("complete_default_management", default=default, fund="equities")
    house.do("return_surplus", default="D2")
    house.do("record_recovery", default="D1", fund="equities", amount=8 * M)
    assert figures(house, "recovered") == {"A": 4, "B": 4}
    assert house.events("sum_kept_as_cover") == []


def test_interest_on_a_defaulters_contribution_is_cover(house):
    house.join("equities", A=10 * M, D=73 * M)
    house.default("D", at="2025-06-10")
    terms = {"rate": "0.05", "first_day": "2025-06-02", "at": "2025-06-12"}
    house.do("pay_interest", service="equities", **terms)
    # Ten days at 10,000 a day.
    assert house_sum(house, "D1") == {"GBP": in_millions(100_000)}


def test_no_surplus_is_paid_while_a_client_account_is_open(house):
    its = {"default": "D1", "service": "equities"}
    house.join("equities", A=10 * M, D=2 * M)
    house.default("D", at="2025-06-10")
    house.do("register_account", **its, account="C1")
    house.do("record_margin_cover", **its, amount=8 * M)
    house.do("record_margin_cover", **its, amount=M, account="C1")
    house.do("complete_default_management", default="D1", fund="equities")
    house.refused("porting_undecided", "return_surplus", default="D1")
    house.do("close_out_account", default="D1", account="C1")
    house.lose("equities", 7 * M, account="C1")
    house.do("certify_net_sums", default="D1", payable_on="2025-07-01")
    assert [x.code for x in house.do("return_surplus", default="D1").warnings] == ["paid_early"]
    assert figures(house, "borne") == {}
    assert house.events("surplus_returned")[0]["margin_cover"] == "2000000.00"


def test_agents_get_back_the_contribution_and_the_sponsored_member_its_cover(house):
    its = {"default": "D1", "service": "repoclear"}
    house.join("repoclear", A=200 * M, D=40 * M)
    house.do(
        "appoint_agents", service="repoclear", member="D", agents={"OAK": "0.75", "YEW": "0.25"}
    )
    house.default("D", at="2025-06-10")
    house.do("record_margin_cover", **its, amount=5 * M)
    house.lose("repoclear", 4 * M)
    house.do("complete_default_management", default="D1", fund="repoclear")
    house.do("return_surplus", default="D1")
    assert in_millions(house.events("agents_repaid")[0]["repaid"]) == {"OAK": 30, "YEW": 10}
    assert house.events("surplus_returned")[0]["margin_cover"] == "1000000.00"


def test_agents_get_a_sponsored_members_recovery(house):
    house.join("repoclear", S=20 * M, D=2 * M)
    house.do("appoint_agents", service="repoclear", member="S", agents={"OAK": 1})
    house.default("D", at="2025-06-10")
    house.lose("repoclear", 12 * M)
    house.do("record_recovery", default="D1", fund="repoclear", amount=8 * M)
    assert in_millions(house.events("agents_repaid")[0]["repaid"]) == {"OAK": 8}


def test_what_a_client_owes_the_defaulter_meets_the_defaulters_loss(house):
    its = {"default": "D1", "service": "equities"}
    house.join("equities", A=10 * M, D=2 * M)
    house.default("D", at="2025-06-10")
    house.do("record_margin_cover", **its, amount=5 * M, account="C1")
    house.lose("equities", 6 * M)
    house.do("certify_net_sums", default="D1")
    house.do("return_client_entitlement", default="D1", account="C1", set_off={"C1": 3 * M})
    house.do("attribute_losses", default="D1")
    assert figures(house, "borne") == {"A": 1}
