"""Who is a joint member for a default (Rates Annex 2.5, 2.7, 2.9). Figures are model-worked."""

import pytest


def lose(house, amount, is_auctioned):
    if is_auctioned:
        its = {"default": "D1", "auction": "P"}
        house.do("open_auction", **its, service="swapclear", participants={"A": {"aip_ratio": 1}})
        house.do("submit_bid", **its, member="A", price=-amount)
        house.do("close_auction", **its, winner="A", loss=amount)
        house.attribute()
    else:
        house.lose("swapclear", amount)


either_loss = pytest.mark.parametrize("is_auctioned", [True, False])


@either_loss
def test_a_member_that_has_left_swapclear_is_not_joint_while_it_awaits_repayment(
    house, is_auctioned
):
    house.join("swapclear", A=100, B=50, D=0)
    house.join("listed_rates", A=10, B=10, L=10)
    house.do("resign_from_service", service="swapclear", member="B", effective_on="2025-06-09")
    house.default("D", at="2025-06-10")
    lose(house, 114, is_auctioned)
    assert house.waterfall("rates")["borne"] == {"A": 110, "B": 2, "L": 2}


@either_loss
def test_joining_swapclear_after_a_default_is_complete_changes_no_share(house, is_auctioned):
    house.join("swapclear", A=100, D=0)
    house.join("listed_rates", A=10, B=10, L=10)
    house.default("D")
    lose(house, 114, is_auctioned)
    house.do("complete_default_management", default="D1", fund="rates")
    house.at = "2025-09-01"
    house.join("swapclear", B=50)
    house.do("attribute_losses", default="D1")
    assert house.waterfall("rates")["borne"] == {"A": 110, "B": 2, "L": 2}


@either_loss
def test_leaving_swapclear_after_a_default_changes_no_share(house, is_auctioned):
    house.join("swapclear", A=100, B=50, D=0)
    house.join("listed_rates", A=10, B=10, L=10)
    house.default("D")
    lose(house, 160, is_auctioned)
    house.do("complete_default_management", default="D1", fund="rates")
    house.do("resign_from_service", service="swapclear", member="B", effective_on="2025-09-09")
    house.do("repay_contribution", service="swapclear", member="B", at="2025-09-10")
    house.do("attribute_losses", default="D1")
    assert house.waterfall("rates")["borne"] == {"A": 105, "B": 55}


def test_a_defaulter_that_had_left_swapclear_is_a_listed_only_member(house):
    house.join("swapclear", A=100, D=5)
    house.join("listed_rates", A=10, L=10, D=0)
    house.do("resign_from_service", service="swapclear", member="D", effective_on="2025-06-09")
    house.default("D", at="2025-06-10")
    house.lose("listed_rates", 15)
    # After its own 5, 2.9(a)(i) takes all the listed contributions together.
    assert house.waterfall("rates")["borne"] == {"A": 5, "L": 5}
