"""The shares that a default's last Rule 19 Certificate has made due (Rules 16(c), 21(b))."""

from collections import Counter

from domain.model.books import Books
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.waterfall.allocate import allocate
from domain.waterfall.facts import Gate
from domain.waterfall.gather import gather, overlapping


def due_under_certificate(books: Books, default: DefaultEvent) -> Counter[Payer]:
    """What each payer bears, leaving out the losses that have come since. They undo nothing."""
    if not default.under_certificate:
        return Counter()
    then = dict(enumerate(default.under_certificate, 1))
    amounts = {x.number: min(x.certified_amount, then.get(x.number, 0)) for x in default.losses}
    waterfalls = [
        gather(books, each, Gate.CERTIFICATE, amounts=amounts if each.name == default.name else {})
        for each in overlapping(books, default)
    ]
    return allocate(waterfalls)[default.name].taken
