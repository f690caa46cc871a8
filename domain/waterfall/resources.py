"""A fund's Available Resources: what Rules 15(a) to 15(h) give some defaults, used or not."""

from collections import Counter
from collections.abc import Sequence

from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.conversion import Conversion
from domain.waterfall.gather import as_it_would_fall
from domain.waterfall.sheet import StockKey, stock_key
from domain.waterfall.tiers import Recourse

_BEYOND = ("loss_distribution", "closure", "clearing_house")


def total_available_resources(books: Books, defaults: Sequence[DefaultEvent], fund: str) -> int:
    """TAR. It counts the cover that each loss needs, certified or not, and never asks who has paid.

    R10(a) counts Unfunded Contributions once they are called. The other supplements wait for them.
    """
    rules = books.rulebook_of(defaults[0]).loss_distribution.get(fund)
    counts_calls = rules is not None and rules.method.value == "cash_charge"
    allocation = as_it_would_fall(books, *defaults, uncertified=True)
    total = 0
    # Each default may have all of a stock, but it can be spent only once.
    wanted: Counter[StockKey] = Counter()
    in_stock: dict[StockKey, int] = {}
    for default in defaults:
        waterfall, sheet = allocation[default.name]
        payments = sheet.payments.items()
        total += sum(
            x.amount for key, x in payments if key.fund == fund and key.name not in _BEYOND
        )
        kinds = {loss.kind for loss in default.losses if loss.fund == fund} or {"market"}
        spare = {
            holding.payer: holding
            for stage in waterfall.stages
            for layer in (stage.layers_for(kinds) if isinstance(stage, Recourse) else stage.layers)
            for holding in layer.spare()
            if holding.fund == fund or holding.fund not in default.funds
        }
        for holding in spare.values():
            awaited = holding.unpaid if counts_calls else 0
            left = sheet.available(holding, awaited)
            if holding.stock:
                key = stock_key(waterfall.facts, holding)
                wanted[key] += left
                in_stock[key] = sheet.in_stock(holding) + awaited
            else:
                total += Conversion(books, holding.currency, default.funds[fund])(left)
    return total + sum(max(0, min(wanted[key], in_stock[key])) for key in wanted)
