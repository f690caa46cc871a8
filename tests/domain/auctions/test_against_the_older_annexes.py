"""Random auctions through the public commands, against a model of 2.4 and 2.5 of 2012 and 2013.

The model follows the annexes' text in exact fractions, and shares no code with the product.
"""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

MEMBERS = "ABCEFG"
PORTFOLIOS = {"U1": "USD", "U2": "USD", "EU": "EUR", "JP": "JPY"}


def fill(amount, room, weights):
    """Pro rata, and again among the rest for as long as a share passes its room."""
    shares = Counter()
    while amount and (sharing := [x for x in room if room[x] > shares[x] and weights[x]]):
        total, so_far = sum(weights[x] for x in sharing), shares.total()
        for x in sharing:
            shares[x] = min(room[x], shares[x] + amount * Fraction(weights[x]) / total)
        amount -= shares.total() - so_far
    return shares


def short_bidders(amount, room, bids, price):
    distances = sum(price - bids[x] for x in room)
    first = Counter({x: min(room[x], amount * Fraction(price - bids[x], distances)) for x in room})
    left = {x: room[x] - first[x] for x in room}
    return first + fill(amount - first.total(), left, {x: -bids[x] for x in room})


def attribute(owed, losing, pot, risks, sizes, auctions):
    """2.5.3 to 2.5.5, or 2.5.6 to 2.5.8, for one pot. Draws down `owed` and `pot`."""
    alike = {p: [q for q in PORTFOLIOS if PORTFOLIOS[q] == PORTFOLIOS[p]] for p in PORTFOLIOS}
    pools = {
        p: Counter(
            {
                x: pot[x]
                * Fraction(its[currency], sum(its.values()))
                * Fraction(sizes[p], sum(sizes[q] for q in alike[p]))
                for x, its in risks.items()
                if currency in its
            }
        )
        for p, currency in PORTFOLIOS.items()
    }

    def take(p, shares):
        pot.subtract(shares)
        owed[p] -= shares.total()

    for is_own in (True, False):
        for rank in range(3):
            for p, (bids, price) in auctions.items():
                pool = pools[p] if is_own else pools[next(iter(set(alike[p]) - {p}), p)]
                ranks = {x: 0 if x not in bids else 1 if bids[x] < price else 2 for x in pool}
                room = {x: pool[x] for x in pool if ranks[x] == rank}
                if rank == 1:
                    shares = short_bidders(owed[p], room, bids, price)
                else:
                    shares = fill(owed[p], room, room)
                pool.subtract(shares)
                take(p, shares)
    for p in auctions:
        others = losing - {PORTFOLIOS[p]}
        take(p, fill(owed[p], pot, {x: sum(risks[x].get(c, 0) for c in others) for x in pot}))
    for p in auctions:
        take(p, fill(owed[p], pot, dict(pot)))


def borne_by_the_text(losses, own, pots, risks, sizes, auctions):
    owed = Counter(losses)
    owed.subtract(fill(own, losses, sizes))  # 2.4.2(a) and 2.5.2
    losing, held = {PORTFOLIOS[p] for p in owed if owed[p]}, sum(pots, Counter())
    for pot in pots:
        attribute(owed, losing, pot, risks, sizes, auctions)
    return {x: held[x] - sum(pot[x] for pot in pots) for x in MEMBERS}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("edition", "service"), [("2012-05", "forexclear"), ("2013", "swapclear")])
def test_each_member_bears_what_the_annex_gives_it_though_one_then_defaults(
    house, edition, service, seed
):
    random, its = Random(seed), {"default": "D1", "service": service}
    held = {member: random.randint(1, 50) * 1000 for member in MEMBERS}
    own = sum(held.values())
    house.do("adopt_rulebook", edition=edition)
    house.join(service, D=own, **held)
    house.do("set_capped_amount", fund=service, amount=0)
    house.default("D")
    house.do("call_unfunded", **its)  # The Defaulter's contribution is half of the fund.
    house.do("settle_calls", service=service)
    risks = {
        member: {x: random.randint(1, 99) for x in random.sample(["USD", "EUR", "JPY", "CHF"], 2)}
        for member in MEMBERS
    }
    given = {m: [{"currency": x, "amount": n} for x, n in y.items()] for m, y in risks.items()}
    house.do("record_member_risks", **its, risks=given)
    sizes = {name: random.randint(1, 9) for name in PORTFOLIOS}
    for name, currency in PORTFOLIOS.items():
        house.do("form_portfolio", **its, portfolio=name, currency=currency, risk=sizes[name])
    losses, auctions = {}, {}
    for name in PORTFOLIOS:
        auction = {"default": "D1", "auction": name}
        house.do("open_auction", **its, auction=name)
        prices = random.sample(range(-999, 0), 4)
        bids = dict(zip(random.sample(MEMBERS, 4), prices, strict=True))
        for member, price in bids.items():
            house.do("submit_bid", **auction, member=member, price=price)
        winner, losses[name] = random.choice(sorted(bids)), random.randint(1, own)
        house.do("close_auction", **auction, winner=winner, loss=losses[name])
        auctions[name] = bids, bids[winner]
    pots = [Counter(held), Counter({member: x // 2 for member, x in held.items()})]
    expected = borne_by_the_text(losses, own, pots, risks, sizes, auctions)

    house.attribute()
    borne = house.waterfall(service)["borne"]
    assert all(abs(Fraction(borne.get(x, 0)) - expected[x]) < Fraction(1, 10) for x in MEMBERS)
    house.default(random.choice(MEMBERS), "D2")
    house.do("attribute_losses", default="D1")
    assert house.waterfall(service)["borne"] == borne
