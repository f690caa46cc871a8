"""Money that can meet a loss in any of a Defaulter's funds: its own fund first, then the others."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from domain.core.money import pro_rata, round_half_up
from domain.core.quotation import price_at
from domain.model.default.state import Loss
from domain.waterfall.facts import Holding
from domain.waterfall.sheet import Sheet


def set_off(sheet: Sheet, holdings: Sequence[Holding], rule: str, losses: Sequence[Loss]) -> None:
    by_fund: dict[str, list[Holding]] = {}
    for holding in holdings:
        meet_in_own_fund(sheet, holding, rule, losses)
        by_fund.setdefault(holding.fund, []).append(holding)
    for _, spare in sorted(by_fund.items()):
        share_between_funds(sheet, spare, rule, losses)


def meet_in_own_fund(sheet: Sheet, holding: Holding, rule: str, losses: Sequence[Loss]) -> None:
    in_fund = (loss for loss in losses if loss.fund == holding.fund)
    for loss, amount in sheet.divide(sheet.available(holding), in_fund):
        sheet.pay(holding, rule, loss, amount)


def share_between_funds(
    sheet: Sheet, spare: Sequence[Holding], rule: str, losses: Sequence[Loss]
) -> None:
    """Share what is spare in one currency, as one sum, pro rata to the funds' losses."""
    currency, funds = spare[0].currency, sheet.facts.funds
    unit, units = sheet.facts.units.get(currency, 1), {x: sheet.unit(x) for x in funds}
    # A holding whose last penny bought nothing of a conversion has a second turn.
    while left := sum(map(sheet.available, spare)):
        owed: Counter[str] = Counter()
        for loss in sheet.open_losses(losses):
            owed[loss.fund] += sheet.open[loss.number]
        owed -= sheet.withheld_in
        rates = {x: None if funds[x] == currency else sheet.rate(currency, funds[x]) for x in owed}
        prices = {x: price_at(rates[x], currency) for x in owed if rates[x] or funds[x] == currency}
        if not prices:
            return
        for fund, (given, received) in spread(left, owed, prices, unit, units).items():
            costs: dict[int, int] = {}
            for at, holding in enumerate(spare):
                costs[at] = min(sheet.available(holding), given - sum(costs.values()))
            for at, bought in pro_rata(received, costs, units[fund]).items():
                parts = sheet.divide(bought, (loss for loss in losses if loss.fund == fund))
                its = (
                    pro_rata(costs[at], dict(enumerate(x for _, x in parts)), unit) if parts else {}
                )
                for place, (loss, part) in enumerate(parts):
                    sheet.pay(spare[at], rule, loss, part, its[place], rates[fund])


def spread(
    amount: int,
    owed: Mapping[str, int],
    prices: Mapping[str, Fraction],
    unit: int,
    units: Mapping[str, int],
) -> dict[str, tuple[int, int]]:
    """What each fund is given of `amount`, and what that buys in its currency, pari passu."""
    exact = {fund: owed[fund] / price for fund, price in prices.items()}
    cost = {fund: max(unit, round_half_up(each, unit)) for fund, each in exact.items()}
    shares = cost if amount >= sum(cost.values()) else pro_rata(amount, exact, unit)
    bought = {}
    for fund, given in sorted(shares.items()):
        if given:
            # Paying the rounded cost meets what is owed whole: converting back could leave a penny.
            its = round_half_up(given * prices[fund], units[fund])
            received = owed[fund] if given >= cost[fund] else its
            bought[fund] = given, min(owed[fund], max(units[fund], received))
    return bought
