"""From the facts to who bears what. This is pure: it knows no ledger, and no order of events."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import floor

from domain.core import ledger
from domain.core.ledger import POTS
from domain.core.money import MINOR_UNITS, round_half_up
from domain.waterfall.facts import Facts, Holding
from domain.waterfall.layers.layer import Stage
from domain.waterfall.sheet import Sheet, StockKey, Stocks, stock_key


@dataclass(frozen=True)
class Waterfall:
    """One default's facts, and its stages in the order of recourse."""

    facts: Facts
    stages: Sequence[Stage]
    # False for a default whose ledger is not about to change, so that it frees nothing.
    is_posted: bool = True

    def holdings(self) -> Iterator[Holding]:
        layers = (layer for stage in self.stages for layer in stage.layers)
        yield from {x.payer: x for layer in layers for x in layer.holdings}.values()


def allocate(waterfalls: Sequence[Waterfall]) -> dict[str, Sheet]:
    """Defaults that overlap, in the order of their notices, which is their order at any stock."""
    shared = [
        [(stock_key(each.facts, x), x) for x in each.holdings() if x.stock] for each in waterfalls
    ]
    held: dict[StockKey, int] = {key: x.held for its in shared for key, x in its}
    stocks = Stocks()
    stocks.left.update(held)
    stocks.headroom = Counter(
        {x.ceiling: x.headroom for its in shared for _, x in its if x.ceiling}
    )
    for each, its in zip(waterfalls, shared, strict=True):
        for key, holding in its if each.facts.paid else ():
            stocks.take(key, holding, -each.facts.paid.get(holding.payer, 0))
    sheets = {}
    for each, its in zip(waterfalls, shared, strict=True):
        sheet = sheets[each.facts.default] = _with_gains(each, _across_currencies(stocks, held))
        if each is waterfalls[-1]:
            break
        stocks = Stocks(stocks.left.copy(), stocks.worn.copy(), stocks.headroom.copy())
        for key, holding in its:
            paid, taken = each.facts.paid.get(holding.payer, 0), sheet.taken[holding.payer]
            taken = taken if each.is_posted else max(paid, taken)
            stocks.take(key, holding, taken)
            stocks.worn[key] += taken - paid
    return sheets


def _across_currencies(stocks: Stocks, held: Mapping[StockKey, int]) -> Stocks:
    """Each count of a stock, with what the defaults that count it in another currency change."""
    prices = {key[2] for key in held}
    if len(prices) < 2:
        return stocks
    seen = Stocks(stocks.left.copy(), stocks.worn.copy(), stocks.headroom)
    for key, price in product(held, prices):
        if price != key[2] and (other := (*key[:2], price)) in held:
            rate, freed = Fraction(price) / key[2], stocks.left[other] - held[other]
            # Each posting is rounded as it is converted, so a little waits for the next true-up.
            seen.left[key] += floor(freed * rate) - (MINOR_UNITS if freed < 0 else 0)
            seen.worn[key] += round_half_up(stocks.worn[other] * rate)
    return seen


def _with_gains(waterfall: Waterfall, stocks: Stocks) -> Sheet:
    """A gain is plain cover, unless all of it can reimburse the members for earlier losses."""
    plain = _down(waterfall, Sheet(waterfall.facts, stocks))
    shared = {key.fund for key in plain.payments if key.name in POTS}
    gains = [x for x in waterfall.facts.gains if x.fund in shared]
    covers = {x.account: x for x in waterfall.holdings()} if gains else {}
    while gains:
        sheet = Sheet(waterfall.facts, stocks)
        for gain in gains:
            if cover := covers.get(
                ledger.margin_cover(sheet.facts.default, gain.fund, gain.account)
            ):
                sheet.withhold(gain, cover)
        _down(waterfall, sheet)
        # Keeping a gain back must not send the loss any further than the members.
        misfits = [
            x
            for x in gains
            if x not in sheet.reimbursed
            or _beyond_members(sheet, x.fund) != _beyond_members(plain, x.fund)
        ]
        owing = (x for x in waterfall.holdings() if x.fell_due)
        if not misfits and all(sheet.taken[x.payer] <= (x.fell_due or 0) for x in owing):
            return sheet
        gains.remove((misfits or gains)[0])
    return plain


def _beyond_members(sheet: Sheet, fund: str) -> int:
    others = (
        sum(payment.parts.values())
        for key, payment in sheet.payments.items()
        if key.fund == fund and key.name not in (*POTS, "margin_cover")
    )
    return sheet.uncovered(fund) + sum(others)


def _down(waterfall: Waterfall, sheet: Sheet) -> Sheet:
    for stage in waterfall.stages:
        stage.meet(sheet)
    return sheet
