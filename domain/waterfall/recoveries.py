"""Who is repaid from a default's recoveries (Rule 28, F12, CS8, R13, E11). This is pure."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from domain.core.money import round_half_up, share_within
from domain.core.quotation import Quotation, price_at
from domain.core.tallies import minus, plus
from domain.model.default.state import Receipt
from domain.rulebook.recoveries import Stake
from domain.waterfall.set_off import spread

# For each kind of stake, an amount for each party.
Stakes = dict[Stake, dict[str, int]]

# The stakes that are not members'.
NOT_MEMBERS: tuple[Stake, ...] = ("capped_amount", "insurance")


@dataclass(frozen=True)
class Ranking:
    """What a fund's parties lost, in tiers, in the order in which they are repaid."""

    first: Sequence[Stakes]
    # These wait until every fund's first tiers are repaid.
    last: Sequence[Stakes] = ()

    @property
    def tiers(self) -> Sequence[Stakes]:
        return [*self.first, *self.last]

    @property
    def lost(self) -> Stakes:
        stakes = dict.fromkeys(stake for tier in self.tiers for stake in tier)
        return {stake: plus(*(tier.get(stake, {}) for tier in self.tiers)) for stake in stakes}


@dataclass
class Repayment:
    """One fund's part of all the recoveries, and who has it."""

    repaid: Stakes = field(default_factory=dict)
    retained: int = 0
    # What its part cost, in each currency in which recoveries came.
    received: Counter[str] = field(default_factory=Counter)

    @property
    def amount(self) -> int:
        return total_of(self.repaid) + self.retained


def total_of(stakes: Stakes) -> int:
    return sum(sum(each.values()) for each in stakes.values())


def share_recoveries(
    receipts: Sequence[Receipt],
    rankings: Mapping[str, Ranking],
    currencies: Mapping[str, str],
    rates: Mapping[tuple[str, str], Quotation],
    unit_of: Callable[[str], int],
) -> dict[str, Repayment]:
    """Pari passu between the funds, and then down each fund's tiers."""
    funds = {fund: Repayment() for fund in rankings}
    units = {fund: unit_of(currency) for fund, currency in currencies.items()}
    late: Counter[str] = Counter()
    # One running total, as far as the currencies and their rates allow.
    totals: dict[tuple[str, tuple[Quotation, ...]], Receipt] = {}
    for receipt in receipts:
        if receipt.is_late_cover:
            late[receipt.fund] += receipt.amount
        else:
            so_far = totals.get(key := (receipt.currency, receipt.rates))
            amount = receipt.amount + (so_far.amount if so_far else 0)
            totals[key] = (so_far or receipt).model_copy(update={"amount": amount})
    given = late.copy()
    for receipt in totals.values():
        currency, left = receipt.currency, receipt.amount
        known = {
            **rates,
            **{(min(x.base, x.quote), max(x.base, x.quote)): x for x in receipt.rates},
        }
        prices = {
            fund: price_at(rate, currency)
            for fund, its in currencies.items()
            if (rate := known.get((min(its, currency), max(its, currency)))) or its == currency
        }
        for wanted in (
            {x: rankings[x].first for x in prices},
            {x: rankings[x].tiers for x in prices},
        ):
            lacking = Counter({x: sum(map(total_of, its)) for x, its in wanted.items()}) - given
            priced = {fund: prices[fund] for fund in lacking}
            shares = spread(left, lacking, priced, unit_of(currency), units) if left else {}
            for fund, (cost, bought) in shares.items():
                left -= cost
                given[fund] += bought
                funds[fund].received[currency] += cost
        given[receipt.fund] += round_half_up(left * prices[receipt.fund], units[receipt.fund])
        funds[receipt.fund].received[currency] += left
    for fund, repayment in funds.items():
        _down_the_tiers(repayment, rankings[fund].tiers, given[fund], late[fund], units[fund])
    return funds


def _down_the_tiers(
    repayment: Repayment, tiers: Sequence[Stakes], amount: int, late: int, unit: int
) -> None:
    """Pro rata within each. Cover that came after a closure first makes good its cuts (F11(f))."""
    cuts = share_within(late, plus(*(tier.get("closure", {}) for tier in tiers)), unit=unit)
    repaid: Stakes = {"closure": cuts}
    amount -= sum(cuts.values())
    for tier in tiers:
        owed: dict[tuple[str, str], int] = {
            (party, stake): lost
            for stake, parties in tier.items()
            for party, lost in minus(parties, cuts if stake == "closure" else {}).items()
        }
        shares = share_within(amount, owed, unit=unit)
        amount -= sum(shares.values())
        for stake in tier:
            its = {party: paid for (party, kind), paid in shares.items() if kind == stake}
            repaid[stake] = plus(repaid.get(stake, {}), its)
    repayment.repaid = {stake: parties for stake, parties in repaid.items() if parties}
    repayment.retained = amount
