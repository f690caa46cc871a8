"""Auctions with a second default, a leaver or a late payer. Figures are model-worked."""

from decimal import Decimal

import pytest

ANNEXES = [
    ("2025-01", "swapclear", "rates"),
    ("2025-01", "forexclear", "forexclear"),
    ("2013", "swapclear", "swapclear"),
    ("2013", "forexclear", "forexclear"),
    ("2012-05", "swapclear", "swapclear"),
    ("2012-05", "forexclear", "forexclear"),
]
every_annex = pytest.mark.parametrize(("edition", "service", "fund"), ANNEXES)
older_annexes = pytest.mark.parametrize(("edition", "service", "fund"), ANNEXES[2:])


def begin(house, edition, service, fund, **contributions):
    house.do("adopt_rulebook", edition=edition)
    house.join(service, **contributions)
    house.do("set_capped_amount", fund=fund, amount=0)


def open_auction(house, service, name="P", default="D1", **ratios):
    stakes = {member: {"aip_ratio": ratio} for member, ratio in ratios.items()}
    house.do("open_auction", default=default, service=service, auction=name, participants=stakes)


def sell(house, loss, name="P", default="D1", **bids):
    """The first bidder wins."""
    its = {"default": default, "auction": name}
    for member, price in bids.items():
        house.do("submit_bid", **its, member=member, price=price)
    house.do("close_auction", **its, winner=next(iter(bids)), loss=loss)


@every_annex
@pytest.mark.parametrize("is_attributed", [True, False])
def test_a_non_bidder_that_defaults_after_the_certificate_keeps_its_share(
    house, edition, service, fund, is_attributed
):
    begin(house, edition, service, fund, A=100, B=100, C=100, D=0)
    house.default("D")
    open_auction(house, service, A=1, B=1, C=1)
    sell(house, 60, A=-60)
    house.do("certify_default_loss", default="D1")
    house.do("issue_rule19_certificate", default="D1")
    if is_attributed:
        house.do("attribute_losses", default="D1")
    house.default("B", "D2")
    house.do("attribute_losses", default="D1")
    assert house.waterfall(fund)["borne"] == {"B": 30, "C": 30}


@every_annex
def test_a_non_bidder_gains_nothing_by_paying_its_contribution_late(house, edition, service, fund):
    begin(house, edition, service, fund, A=100, B=40, C=100, D=0)
    house.do("set_contribution", service=service, member="B", amount=100)
    house.default("D")
    open_auction(house, service, A=1, B=1, C=1)
    sell(house, 60, A=-60)
    house.attribute()
    assert house.waterfall(fund)["borne"] == {"B": 30, "C": 30}


@every_annex
def test_a_leaver_that_may_no_longer_bid_is_not_ranked_as_a_non_bidder(
    house, edition, service, fund
):
    begin(house, edition, service, fund, A=100, B=100, D=0)
    house.do("resign_from_service", service=service, member="B", effective_on="2025-06-11")
    house.default("D", at="2025-06-10")
    its = {"default": "D1", "service": service}
    terms = {"currency": "USD", "product": "irs" if fund == "rates" else "ndf"}
    house.do("record_member_risks", **its, risks={x: [terms | {"amount": 1}] for x in "AB"})
    house.do("form_portfolio", **its, portfolio="P", **terms)
    house.do("open_auction", **its, auction="P", at="2025-06-12")
    house.refused("already_left", "submit_bid", default="D1", auction="P", member="B", price=-1)
    sell(house, 130, A=-130)
    house.attribute()
    # The winner's pool goes first. B is still liable for what is beyond it (Rule 27).
    assert house.waterfall(fund)["borne"] == {"A": 100, "B": 30}


def test_corrected_risks_reach_a_participant_that_has_left_since_the_auction_opened(house):
    house.join("swapclear", A=100, B=100, D=0)
    house.do("resign_from_service", service="swapclear", member="B", effective_on="2025-06-12")
    house.default("D", at="2025-06-10")
    its, terms = {"default": "D1", "service": "swapclear"}, {"currency": "GBP", "product": "irs"}
    sterling, euro = terms | {"amount": 1}, terms | {"currency": "EUR", "amount": 3}
    house.do("record_member_risks", **its, risks={x: [sterling] for x in "AB"})
    house.do("form_portfolio", **its, portfolio="P", **terms)
    house.do("open_auction", **its, auction="P")
    house.do("record_member_risks", **its, risks={"B": [sterling, euro]}, at="2025-06-13")
    sell(house, 60, A=-60)
    house.attribute()
    assert house.waterfall("rates")["borne"] == {"A": 35, "B": 25}


def test_a_member_that_has_left_listed_rates_has_no_part_in_a_basis_auction(house):
    house.join("swapclear", A=100, B=100, D=0)
    house.join("listed_rates", A=10, B=10)
    house.do("resign_from_service", service="listed_rates", member="B", effective_on="2025-06-09")
    house.default("D", at="2025-06-10")
    house.do("form_portfolio", default="D1", service="swapclear", portfolio="P", kind="basis")
    open_auction(house, "swapclear", A=1)
    house.refused("not_eligible", "submit_bid", default="D1", auction="P", member="B", price=-1)


@older_annexes
def test_the_first_of_equal_bids_cannot_be_rejected_alone(house, edition, service, fund):
    begin(house, edition, service, fund, A=100, B=100, C=100, D=0)
    house.default("D")
    open_auction(house, service, A=1, B=1, C=1)
    its = {"default": "D1", "auction": "P"}
    for member in "CBA":
        house.do("submit_bid", **its, member=member, price=-5)
    house.default("C", "D2")
    close = its | {"type": "close_auction", "loss": 5}
    house.refused("not_first_equal_bid", **close, winner="A", not_accepted=["B"])
    house.do(**close, winner="B")


@older_annexes
def test_a_short_bidder_with_nothing_left_passes_its_portion_on_by_bid(
    house, edition, service, fund
):
    begin(house, edition, service, fund, W=1000, X=20, Y=400, Z=400, D=0)
    house.default("D")
    for name in "PQ":
        terms = {"portfolio": name, "currency": "USD", "risk": 1}
        house.do("form_portfolio", default="D1", service=service, **terms)
        open_auction(house, service, name, W=1, X=1, Y=1, Z=1)
    sell(house, 10, "Q", W=-10, Y=-10, Z=-10)
    sell(house, 1010, "P", W=-100, X=-160, Y=-110, Z=-130)
    house.attribute()
    # Q takes half of X's 20, and P's own pool is 910. The last 100 goes 60 : 10 : 30 by distance,
    # and X's 60 then goes 110 : 130 by bid.
    assert house.waterfall(fund)["borne"] == {
        "W": 500,
        "X": 20,
        "Y": Decimal("237.5"),
        "Z": Decimal("262.5"),
    }


def leave_unfunded(house, edition, service, fund):
    """A first default calls for half of each contribution, and uses none of it."""
    begin(house, edition, service, fund, A=100, B=100, D=0, E=200)
    house.default("E", "D0")
    house.do("call_unfunded", default="D0", service=service)
    house.do("settle_calls", service=service)
    house.default("D", at="2025-06-10")


@older_annexes
def test_unfunded_contributions_left_from_an_earlier_default_are_original_contributions(
    house, edition, service, fund
):
    leave_unfunded(house, edition, service, fund)
    house.do("call_unfunded", default="D1", service=service)
    house.do("settle_calls", service=service)
    open_auction(house, service, A=1, B="0.8")
    sell(house, 140, A=-140)
    house.attribute()
    # The pool has four fifths of B's 150. The 50 that it paid for this default is not in it.
    assert house.waterfall(fund)["borne"] == {"A": 20, "B": 120}

    house.do("complete_default_management", default="D0", fund=fund)
    house.do("complete_default_management", default="D1", fund=fund)
    house.do("return_unfunded", default="D1", service=service, paid=True)
    house.do("attribute_losses", default="D1")
    assert house.waterfall(fund)["borne"] == {"A": 20, "B": 120}


@older_annexes
@pytest.mark.parametrize("first", ["D0", "D1"])
def test_what_the_earlier_default_comes_to_need_is_not_left_over(
    house, edition, service, fund, first
):
    leave_unfunded(house, edition, service, fund)
    house.do("call_unfunded", default="D1", service=service)
    house.do("settle_calls", service=service)
    open_auction(house, service, A=1, B="0.5")
    sell(house, 25, A=-25)
    house.do("record_loss", default="D0", service=service, amount=460)
    for default in sorted(["D0", "D1"], key=lambda x: x != first):
        house.attribute(default)
    # D0 takes 130 from each, which leaves each 20 of what it paid before D1.
    assert house.waterfall(fund)["borne"] == {"A": 15, "B": 10}


@pytest.mark.parametrize(("edition", "service", "fund"), ANNEXES[:2])
def test_today_no_unfunded_contribution_is_in_the_funded_pool(house, edition, service, fund):
    leave_unfunded(house, edition, service, fund)
    open_auction(house, service, A=1, B="0.8")
    sell(house, 140, A=-140)
    house.attribute()
    assert house.waterfall(fund)["borne"] == {"A": 60, "B": 80}


@every_annex
@pytest.mark.parametrize("is_attributed", [True, False])
def test_a_share_stays_due_when_a_further_loss_is_certified_before_the_members_default(
    house, edition, service, fund, is_attributed
):
    begin(house, edition, service, fund, A=100, B=100, D=0)
    house.default("D")
    house.do("record_loss", default="D1", service=service, amount=60)
    house.do("certify_default_loss", default="D1")
    house.do("issue_rule19_certificate", default="D1")
    if is_attributed:
        house.do("attribute_losses", default="D1")
    house.do("record_loss", default="D1", service=service, amount=10)
    house.do("certify_default_loss", default="D1")
    house.default("B", "D2")
    house.attribute()
    # Half of the 60 fell due from B. The 10 is certified after its notice.
    assert house.waterfall(fund)["borne"] == {"A": 40, "B": 30}


@every_annex
@pytest.mark.parametrize("market_loss", [0, 40])
def test_a_short_bidder_that_defaults_before_the_certificate_has_no_portion(
    house, edition, service, fund, market_loss
):
    begin(house, edition, service, fund, W=400, X=400, Y=400, Z=400, D=0)
    house.default("D")
    house.lose(service, market_loss)
    open_auction(house, service, W=1, X=1, Y=1, Z=1)
    sell(house, 100, W=-100, X=-160, Y=-110, Z=-130)
    house.default("X", "D2")
    house.attribute()
    # The Market Loss is shared by four. The Auction Loss goes 10 : 30 by distance.
    each = market_loss // 4
    borne = {"W": each, "X": each, "Y": each + 25, "Z": each + 75}
    assert house.waterfall(fund)["borne"] == {member: x for member, x in borne.items() if x}


@every_annex
def test_the_aip_amounts_that_are_announced_do_not_wait_on_payments(house, edition, service, fund):
    begin(house, edition, service, fund, A=100, B=100, C=40, D=0)
    house.do("set_contribution", service=service, member="B", amount=50)
    house.do("set_contribution", service=service, member="C", amount=100)
    house.default("D")
    house.lose(service, 25)
    open_auction(house, service, A=1, B="0.5", C=1)
    announced = house.events("auction_opened")[0]["aip_amounts"]
    funded = {member: Decimal(x["funded"]) for member, x in announced.items()}
    assert funded == {"A": 90, "B": Decimal("22.5"), "C": 90}


@every_annex
@pytest.mark.parametrize("is_attributed", [True, False])
def test_cover_that_comes_before_a_members_default_lessens_what_is_due_from_it(
    house, edition, service, fund, is_attributed
):
    begin(house, edition, service, fund, A=100, B=100, D=0)
    house.default("D")
    its = {"default": "D1", "service": service}
    house.do("record_loss", **its, amount=60)
    house.do("certify_default_loss", default="D1")
    house.do("issue_rule19_certificate", default="D1")
    if is_attributed:
        house.do("attribute_losses", default="D1")
    house.do("record_margin_cover", **its, amount=20)
    house.do("record_loss", **its, amount=40)
    house.default("B", "D2")
    house.attribute()
    # B has half of 60 less 20, and none of the 40.
    assert house.waterfall(fund)["borne"] == {"A": 60, "B": 20}
