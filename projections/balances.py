"""The ledger: every account's balance, which is the sum of its postings."""

from domain.core.event import Event
from domain.core.ledger import parts_of, path
from domain.core.money import Money
from domain.record import Record
from projections.views import Table, Views, on

BALANCES: Table[int] = Table("balances", Money)


@on(Event)
def post(views: Views, record: Record[Event]) -> None:
    for posting in record.data.postings:
        views.add(BALANCES, posting.source, -posting.amount)
        views.add(BALANCES, posting.target, posting.amount)


def balance(views: Views, account: str) -> int:
    return views.get(BALANCES, account) or 0


def balances_under(views: Views, *parents: str) -> dict[tuple[str, ...], int]:
    """The balances that are not zero below an account's name, by the rest of their names."""
    return {
        tuple(parts_of(account)[len(parents) :]): amount
        for account, amount in views.scan(BALANCES, f"{path(*parents)}/")
        if amount
    }
