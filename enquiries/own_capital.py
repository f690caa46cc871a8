"""A fund's prefunded money other than its members', by where its waterfall puts it."""

from collections import Counter
from typing import Literal

from domain.model.fund.state import DefaultFund
from domain.model.house_layers import Pool
from domain.rulebook.model import FundRules
from enquiries.past import Past

Rank = Literal["before", "alongside", "after", "others"]


def own_capital(then: Past, rules: FundRules, fund: DefaultFund) -> Counter[Rank]:
    """`others` is what belongs to anyone but the house. A shared pool counts in each fund."""
    if not rules.waterfall:
        return Counter({"before": fund.capped_amount})
    members = [
        at for at, x in enumerate(rules.waterfall) if any(y.pot == "funded" for y in x.sources)
    ]
    ranks: dict[str, Rank] = {}
    for at, tier in enumerate(rules.waterfall):
        rank: Rank = "before" if not members or at < members[0] else "alongside"
        for source in tier.sources:
            if source.pool or source.layer == "capped_amount":
                ranks.setdefault(
                    source.pool or "", "after" if members and at > members[-1] else rank
                )
    sums: Counter[Rank] = Counter()
    for name, rank in ranks.items():
        if name:
            pool = then.get(Pool, name)
            sums[rank if pool.owner == "house" else "others"] += pool.held
        else:
            sums[rank] += fund.capped_amount
    return sums
