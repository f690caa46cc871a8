"""The pools that the funds of the edition in force can draw on."""

from domain.core import ledger
from domain.core.ledger import path
from domain.model.clearing_house import RulebookAdopted
from domain.record import Record
from projections.balances import balance
from projections.views import Table, Views, on

# By fund, under the edition in force: its pools.
POOLS: Table[list[str]] = Table("pools", list[str])


@on(RulebookAdopted)
def _adopt(views: Views, record: Record[RulebookAdopted]) -> None:
    for fund, _ in views.scan(POOLS):
        views.put(POOLS, fund, None)
    for fund, rules in record.data.rulebook.funds.items():
        if rules.pools:
            views.put(POOLS, path(fund), list(rules.pools))


def pools_left(views: Views, fund: str) -> dict[str, int]:
    """What each has for a new default."""
    return {x: balance(views, ledger.capital(x)) for x in views.get(POOLS, path(fund)) or ()}
