"""Whose bid is whose, what corrected risk figures change, and the Equities auction (E10(g))."""

import pytest

from tests.endgame import Spent
from tests.house import M

P = {"default": "D1", "auction": "P"}
SWAPS = {"default": "D1", "service": "swapclear"}


def risks(house, **currencies):
    given = {
        member: [{"currency": currency, "product": "irs", "amount": M}]
        for member, currency in currencies.items()
    }
    return house.do("record_member_risks", **SWAPS, risks=given)


def sell(house, auction="P"):
    house.do("submit_bid", default="D1", auction=auction, member="A", price=-70 * M)
    house.do("submit_bid", default="D1", auction=auction, member="B", price=-80 * M)
    house.do("close_auction", default="D1", auction=auction, winner="A", loss=70 * M)
    house.attribute()
    return house.waterfall("rates")["borne"]


@pytest.fixture
def bidding(house):
    """C's risk is first given in the wrong currency."""
    house.join("swapclear", A=100 * M, B=100 * M, C=100 * M, D=10 * M)
    house.default("D", at="2025-06-10")
    risks(house, A="GBP", B="GBP", C="EUR")
    house.do("form_portfolio", **SWAPS, portfolio="P", currency="GBP", product="irs")
    house.do("open_auction", **SWAPS, auction="P")
    return house


def test_a_corrected_risk_brings_a_member_into_an_open_auction(bidding):
    risks(bidding, C="GBP")
    assert sell(bidding) == {"C": 60 * M}
    assert "Its AIP Ratio is 1," in str(bidding.backstop.explain("C", "loss"))


def test_a_corrected_risk_takes_a_member_out(bidding):
    risks(bidding, B="EUR")
    assert sell(bidding) == {"A": 60 * M}


def test_a_corrected_risk_reaches_the_further_auction(bidding):
    bidding.do("fail_auction", **P)
    risks(bidding, C="GBP")
    bidding.do("open_auction", **SWAPS, auction="again", portfolio="P")
    assert sell(bidding, "again") == {"C": 60 * M}


def test_a_closed_auction_keeps_its_stakes_and_says_so(bidding):
    assert sell(bidding) == {"B": 60 * M}
    assert [each.code for each in risks(bidding, C="GBP").warnings] == ["auction_not_revised"]


def test_ratios_that_were_given_outright_are_kept(house):
    house.join("swapclear", A=100 * M, B=100 * M, C=100 * M, D=10 * M)
    house.default("D")
    house.do("form_portfolio", **SWAPS, portfolio="P", currency="GBP", product="irs")
    stakes = {member: {"aip_ratio": 1} for member in "AB"}
    house.do("open_auction", **SWAPS, auction="P", participants=stakes)
    risks(house, B="EUR", C="GBP")
    assert sell(house) == {"B": 60 * M}


def test_only_an_affiliate_can_replace_a_members_own_bid(bidding):
    bidding.do("submit_bid", **P, member="C", price=-75 * M)
    for_c = {**P, "member": "B", "price": -80 * M, "affiliates": ["C"]}
    bidding.refused("not_affiliated", "submit_bid", **for_c)
    bidding.do("update_member", member="B", group="G")
    bidding.refused("not_affiliated", "submit_bid", **for_c | {"affiliates": ["A"]})
    bidding.do("update_member", member="C", group="G")
    bidding.do("submit_bid", **for_c)
    bidding.do("close_auction", **P, winner="B", loss=80 * M)
    assert bidding.events("auction_closed")[0]["bids"]["C"]["submitted_by"] == "B"


def test_a_member_that_has_left_cannot_bid(bidding):
    bidding.do("resign_from_service", service="swapclear", member="B", effective_on="2025-06-11")
    bidding.refused("already_left", "submit_bid", **P, member="B", price=-M, at="2025-06-11")


def test_equities_auctions_what_is_left_to_everyone_and_settles_the_rest_in_cash(house):
    spent = Spent(house, "equities", loss=230)
    opening = {"type": "open_auction", **P, "service": "equities"}
    house.refused("no_auctions", **opening)
    spent.start()
    house.do("form_portfolio", default="D1", service="equities", portfolio="P")
    cash = {"type": "sell_portfolio", "default": "D1", "portfolio": "P", "loss": 5 * M}
    house.refused("not_in_annex", **cash)
    house.refused("wrong_number_of_bidders", **opening, participants=["A"])
    house.do(**opening)
    assert list(house.events("auction_opened")[0]["participants"]) == ["A", "B", "C"]
    house.do("submit_bid", **P, member="A", price=-5 * M, share="0.5")
    house.do("submit_bid", **P, member="B", price=-5 * M, share="0.25")
    house.do("close_auction", **P, winners={"A": "0.5", "B": "0.25"}, loss=15 * M)
    # E10(g)(iv): both are paid at B's rate, of 20m for the whole.
    winners = house.events("auction_closed")[0]["winners"]
    assert [each["price"] for each in winners.values()] == ["-10000000.00", "-5000000.00"]
    house.do(**cash)
    house.attribute()
    spent.day(11)
    # 250m less the resources of 220m, by contribution, however each member bid.
    assert spent["haircuts"] == {"A": 15, "B": 9, "C": 6}
