"""Whom a gain reimburses, and whom it does not."""

import pytest

GAIN = {"default": "D1", "service": "swapclear"}


@pytest.fixture
def rates(house):
    house.join("swapclear", ALDER=200, BIRCH=100, DAMSON=100)
    house.join("listed_rates", LARCH=50)
    house.default("DAMSON")
    return house


def test_what_is_left_of_a_gain_is_the_defaulters_cover(rates):
    rates.lose("swapclear", 130)
    rates.do("record_gain", **GAIN, amount=50)
    assert rates.members("swapclear", "funded") == {"ALDER": 200, "BIRCH": 100, "DAMSON": 0}
    assert rates.waterfall("rates")["surplus"] == 20


def test_a_clients_gain_reimburses_only_what_was_borne_for_that_client(rates):
    rates.lose("swapclear", 130)
    rates.lose("swapclear", 15, account="X")
    rates.do("record_gain", **GAIN, account="X", amount=40)
    assert rates.waterfall("rates")["borne"] == {"ALDER": 20, "BIRCH": 10}
    assert rates.state()["defaults"]["D1"]["accounts"]["X"]["cover"] == {"rates": "25.00"}


def test_listed_contributions_are_reimbursed_for_market_losses_but_not_auction_losses(rates):
    rates.lose("swapclear", 410)
    rates.lose("swapclear", 25, kind="auction")
    rates.do("record_gain", **GAIN, amount=400)
    assert rates.waterfall("rates")["borne"] == {"LARCH": 25}


def test_a_member_that_has_since_defaulted_is_not_reimbursed(rates):
    rates.lose("swapclear", 130)
    rates.default("BIRCH", "D2")
    rates.do("record_gain", **GAIN, amount=25)
    assert rates.waterfall("rates")["borne"] == {"BIRCH": 10}
    # The 5 that ALDER's 20 leaves of the gain is cover.
    rates.attribute()
    assert rates.waterfall("rates")["borne"] == {"BIRCH": 5}


@pytest.mark.parametrize(("service", "fund"), [("swapclear", "rates"), ("forexclear",) * 2])
@pytest.mark.parametrize(
    ("defaults_first", "borne"),
    [(True, {"A": 15, "B": 30, "C": 15}), (False, {"A": 20, "B": 20, "C": 20})],
)
def test_a_later_attribution_leaves_a_gain_with_the_non_defaulters_of_its_day(
    house, service, fund, defaults_first, borne
):
    house.join(service, A=100, B=100, C=100, D=0)
    house.default("D")
    house.lose(service, 90)
    steps = [
        lambda: house.do("record_gain", default="D1", service=service, amount=30),
        lambda: house.default("B", "D2"),
    ]
    for step in reversed(steps) if defaults_first else steps:
        step()
    house.attribute()
    assert house.waterfall(fund)["borne"] == borne


def test_a_gain_does_not_raise_what_fell_due_from_a_later_defaulter(house):
    house.join("swapclear", A=100, B=100, C=100, D=0)
    house.default("D")
    house.lose("swapclear", 90)
    house.do("record_gain", **GAIN, amount=30)
    house.default("B", "D2")
    house.do("revise_loss", default="D1", loss=1, amount=120)
    house.attribute()
    assert house.waterfall("rates")["borne"] == {"A": 35, "B": 20, "C": 35}


def test_a_recovery_is_not_reimbursed_again(rates):
    rates.lose("swapclear", 130)
    rates.do("record_recovery", default="D1", fund="rates", amount=21)
    rates.do("record_gain", **GAIN, amount=30)
    figures = rates.waterfall("rates")
    assert figures["borne"] == figures["recovered"] == {"ALDER": 14, "BIRCH": 7}


def test_once_loss_distribution_has_begun_a_gain_meets_what_is_uncovered(rates):
    rates.lose("swapclear", 2000)
    rates.do("start_loss_distribution", default="D1", fund="rates")
    rates.do("record_gain", **GAIN, amount=50)
    rates.do("certify_default_loss", default="D1")
    figures = rates.waterfall("rates")
    assert (figures["uncovered"], figures["applied"]["funded"]) == (1500, 350)


def test_repoclears_annex_has_no_reimbursement(house):
    house.join("repoclear", ALDER=200, DAMSON=100)
    house.default("DAMSON")
    house.lose("repoclear", 130)
    house.do("record_gain", default="D1", service="repoclear", amount=20)
    figures = house.waterfall("repoclear")
    assert (figures["borne"], figures["surplus"]) == ({"ALDER": 30}, 20)
