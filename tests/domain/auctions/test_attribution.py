"""The attribution of an Auction Loss, against the annexes' steps followed to the letter."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.core.ledger import POTS
from domain.model.auctions.bidding import Bidding, Participant, by_bid
from domain.waterfall.auction_order import Claim, attribute
from infra.files.rulebooks import edition

STANDINGS = ("aligned", "expected", "other")
WINNING_PRICE = -1000


class Pots:
    def __init__(self, members):
        self.left = {(pot, name): each[pot] for name, each in members.items() for pot in POTS}

    def weight(self, step, member):
        return self.left[step.pot, member]

    def available(self, step):
        if step.service == "listed_rates":
            return {}
        return {name: x for (pot, name), x in self.left.items() if pot == step.pot and x}

    def apply(self, claim, step, draw):
        for member, share in draw.shares.items():
            self.left[draw.pot, member] -= share
            assert share > 0 and self.left[draw.pot, member] >= 0


def members_with(standings):
    member = st.fixed_dictionaries(
        {
            "funded": st.integers(0, 10**9),
            "unfunded": st.integers(0, 10**9),
            "ratio": st.fractions(0, 1, max_denominator=50),
            "standing": st.sampled_from(standings),
            "bid": st.none() | st.just(WINNING_PRICE) | st.integers(-1500, -900),
        }
    )
    return st.dictionaries(st.sampled_from("ABCDEFG"), member, min_size=1)


def claim_on(rules, members, loss, name="P", currency="GBP", portion=Fraction(1)):
    participants = {
        member: Participant(aip_ratio=str(each["ratio"]), standing=each["standing"])
        for member, each in members.items()
    }
    bids = {member: each["bid"] for member, each in members.items() if each["bid"] is not None}
    bidding = Bidding(participants, bids, WINNING_PRICE)
    return Claim(name, loss, rules.orders["standard"].steps, bidding, currency, portion)


def borne(members, pots):
    return {key: members[key[1]][key[0]] - left for key, left in pots.left.items()}


def by_the_text(members, loss, tiers):
    """Exact shares. `tiers` gives the standings of the non-bidders, short bidders and winners."""
    shares = {(pot, name): Fraction(0) for pot in POTS for name in members}

    def take(pot, amounts):
        nonlocal loss
        for name, amount in amounts.items():
            shares[pot, name] += amount
            loss -= amount

    def pro_rata(pot, limits):
        total = sum(limits.values())
        take(pot, {name: x * min(1, Fraction(loss) / total) for name, x in limits.items() if x})

    for pot in POTS:
        for absent, short, winning in tiers:
            pool = {name: each[pot] * each["ratio"] for name, each in members.items()}
            gap = {n: WINNING_PRICE - x["bid"] for n, x in members.items() if x["bid"] is not None}
            stands = {name: each["standing"] for name, each in members.items()}
            pro_rata(pot, {n: pool[n] for n in pool if n not in gap and stands[n] in absent})
            remaining = {n for n in gap if gap[n] > 0 and stands[n] in short and pool[n]}
            while remaining and loss:
                differences = sum(gap[name] for name in remaining)
                portions = {name: loss * Fraction(gap[name], differences) for name in remaining}
                over = {name for name in remaining if portions[name] > pool[name]}
                take(pot, {name: pool[name] for name in over} or portions)
                remaining -= over
            pro_rata(pot, {n: pool[n] for n in gap if gap[n] <= 0 and stands[n] in winning})
        pro_rata(pot, {name: each[pot] - shares[pot, name] for name, each in members.items()})
    return shares


@pytest.mark.parametrize(
    ("fund", "standings", "tiers"),
    [
        ("rates", STANDINGS[1:], [(["expected"], ["expected"], STANDINGS)]),
        ("forexclear", STANDINGS, [([each],) * 3 for each in STANDINGS]),
    ],
)
@settings(max_examples=80)
@given(data=st.data(), part=st.fractions(0, Fraction(11, 10), max_denominator=1000))
def test_shares_are_those_of_the_text_to_within_rounding(fund, standings, tiers, data, part):
    members, rules = data.draw(members_with(standings)), edition("2025-01").auctions[fund]
    pots = Pots(members)
    in_all = sum(pots.left.values())
    loss = int(in_all * part)
    claim = claim_on(rules, members, loss)

    attribute([claim], rules, pots)

    assert sum(borne(members, pots).values()) == loss - claim.outstanding == min(loss, in_all)
    for key, exact in by_the_text(members, loss, tiers).items():
        assert abs(borne(members, pots)[key] - exact) <= len(members)


@settings(max_examples=50)
@given(members_with(STANDINGS), st.integers(0, 3 * 10**9), st.integers(0, 3 * 10**9))
def test_a_loss_that_grows_falls_as_if_it_had_been_known_whole(members, first, more):
    rules = edition("2025-01").auctions["forexclear"]
    at_once, in_two = Pots(members), Pots(members)
    attribute([claim_on(rules, members, first + more)], rules, at_once)

    claim = claim_on(rules, members, first)
    attribute([claim], rules, in_two)
    claim.outstanding += more
    attribute([claim], rules, in_two)

    assert all(abs(in_two.left[key] - left) <= len(members) for key, left in at_once.left.items())


@settings(max_examples=50)
@given(members_with(["expected"]), st.integers(0, 3 * 10**9))
def test_bidding_never_costs_a_member_more_than_staying_away(members, loss):
    rules, name = edition("2025-01").auctions["rates"], min(members)

    def cost(bid):
        changed = members | {name: members[name] | {"bid": bid}}
        pots = Pots(changed)
        attribute([claim_on(rules, changed, loss)], rules, pots)
        return sum(borne(changed, pots)[pot, name] for pot in POTS)

    assert cost(WINNING_PRICE) <= cost(-1010) + 2 <= cost(-1400) + 4 <= cost(None) + 6


@settings(max_examples=50)
@given(members_with(["expected"]), st.lists(st.integers(0, 2 * 10**9), min_size=3, max_size=3))
def test_the_older_order_spends_every_funded_penny_before_any_unfunded(members, losses):
    rules = edition("2013").auctions["swapclear"]
    halved = {name: each | {"ratio": each["ratio"] / 2} for name, each in members.items()}
    claims = [
        claim_on(rules, halved, losses[0], "A", "USD", Fraction(1, 3)),
        claim_on(rules, halved, losses[1], "B", "USD", Fraction(2, 3)),
        claim_on(rules, halved, losses[2], "C", "EUR"),
    ]
    pots = Pots(members)
    attribute(claims, rules, pots)

    owed = sum(losses)
    for pot in POTS:
        expected = min(owed, sum(each[pot] for each in members.values()))
        assert sum(borne(members, pots)[pot, name] for name in members) == expected
        owed -= expected
    assert sum(claim.outstanding for claim in claims) == owed


def test_an_excess_is_shared_by_the_size_of_bids_of_any_sign():
    # Distances 60, 10 and 30 give 60, 10 and 30; A's excess of 50 goes 10 : 10 by the bids' sizes.
    bidding = Bidding({}, {"A": -40, "B": 10, "C": -10}, winning_price=20)
    assert by_bid(100, {"A": 10, "B": 99, "C": 99}, bidding) == {"A": 10, "B": 35, "C": 55}


def test_a_bid_of_nothing_takes_only_the_excess_that_others_cannot():
    bidding = Bidding({}, {"A": -40, "B": 0, "C": 10}, winning_price=20)
    assert by_bid(90, {"A": 10, "B": 99, "C": 30}, bidding) == {"A": 10, "B": 50, "C": 30}
