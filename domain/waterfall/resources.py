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
# What these hold for one default can meet no other's loss.
_ITS_OWN = ("margin_cover", "agent_resource", "capped_amount")


def total_available_resources(
    books: Books,
    defaults: Sequence[DefaultEvent],
    fund: str,
    lead: str | None = None,
    unrecorded: int = 0,
) -> int:
    """TAR. It counts the cover that each loss needs, certified or not, and never asks who has paid.

    R10(a) counts Unfunded Contributions once they are called. The other supplements wait for them.
    What is spare of a default's own is not available to `lead`, the one that is short. So it counts
    only as far as an `unrecorded` loss, which may be that default's, could use it.
    """
    rules = books.rulebook_of(defaults[0]).loss_distribution.get(fund)
    counts_calls = rules is not None and rules.method.value == "cash_charge"
    allocation = as_it_would_fall(books, *defaults, uncertified=True)
    total = 0
    # By stock, if any: what is spare, and the part of it that is only for another default's loss.
    wanted: Counter[StockKey | None] = Counter()
    reserved: Counter[StockKey | None] = Counter()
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
            stock = stock_key(waterfall.facts, holding) if holding.stock else None
            if stock:
                in_stock[stock] = sheet.in_stock(holding) + awaited
            else:
                left = Conversion(books, holding.currency, default.funds[fund])(left)
            wanted[stock] += left
            if lead and lead != default.name and holding.layer in _ITS_OWN:
                reserved[stock] += left

    def spendable(sums: Counter[StockKey | None]) -> int:
        """Each default may have all of a stock, but it can be spent only once."""
        return sums[None] + sum(max(0, min(sums[key], held)) for key, held in in_stock.items())

    return total + min(spendable(wanted), spendable(wanted - reserved) + max(0, unrecorded))
