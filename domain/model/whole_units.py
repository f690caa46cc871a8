"""In a fund with `minor_units: 0`, no sum is given or moved in parts of a unit."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import is_dataclass
from typing import Any

from pydantic import BaseModel

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import WRITTEN_AMOUNT, readable
from domain.model.books import Books
from domain.model.clearing_house import ClearingHouse
from domain.model.default.state import DefaultEvent
from domain.rulebook.model import Rulebook

# Other commands are checked as they are decided. Risk figures are estimates, and are not paid.
_LEFT_ALONE = ("rulebook", "command", "replace", "insert", "days", "read", "expect_total")


def in_whole_units(command: Command, books: Books, decide: Callable[[Books], None]) -> None:
    """Decide a command. Its currency is told by what it names, or failing that by its events."""
    if whole := _whole_currencies(books):
        currencies = _currencies(command, books, books.peek(ClearingHouse).rulebooks[-1])
        if currencies <= whole:
            _require_whole(command, currencies)
    decide(books)
    if whole:
        _require_whole_events(command, books, whole)


def _require_whole_events(command: Command, books: Books, whole: set[str]) -> None:
    used = {x for each in books.changes if (x := getattr(each.event, "currency", None))}
    if used and used <= whole:
        _require_whole(command, used)
    for change in books.changes:
        for posting in change.event.postings:
            if posting.currency in whole and posting.amount % books.unit(posting.currency):
                raise _fraction("it would move", posting.amount, [posting.currency])


def require_whole_balances(books: Books) -> None:
    """A new edition cannot take away minor units that a fund still holds."""
    whole = _whole_currencies(books)
    for fund in books.funds_so_far():
        for amount in fund.balances.values() if fund.currency in whole else ():
            if amount % books.unit(fund.currency):
                raise _fraction(f"{fund.name} holds a sum of", amount, [fund.currency])


def _whole_currencies(books: Books) -> set[str]:
    rulebooks = books.peek(ClearingHouse).rulebooks[-1:]
    return {x.currency for each in rulebooks for x in each.funds.values() if not x.minor_units}


def _currencies(command: Command, books: Books, rulebook: Rulebook) -> set[str]:
    given = vars(command)
    if currency := given.get("currency"):
        return {currency}
    default = books.peek(DefaultEvent, str(given.get("default")))
    if default.exists:
        rulebook = books.rulebook_of(default)
    named = {
        fund.currency
        for name, fund in rulebook.funds.items()
        if name == given.get("fund") or given.get("service") in fund.services
    }
    return named or set(default.funds.values()) or {x.currency for x in rulebook.funds.values()}


def _require_whole(command: Command, currencies: Collection[str]) -> None:
    written = command.model_dump(mode="json", exclude=set(_LEFT_ALONE))
    for name, amount in _amounts("", command, written):
        if amount % 100:
            raise _fraction(f"`{name}` is", amount, currencies)


def _amounts(name: str, typed: Any, written: Any) -> Iterator[tuple[str, int]]:
    """Only an amount is an int in the model and text as written."""
    if isinstance(typed, int) and isinstance(written, str) and WRITTEN_AMOUNT.match(written):
        yield name, typed
    elif isinstance(typed, BaseModel) or is_dataclass(typed):
        for field, each in written.items():
            yield from _amounts(field, getattr(typed, field, None), each)
    elif isinstance(typed, dict):
        for pair in zip(typed.values(), written.values(), strict=True):
            yield from _amounts(name, *pair)
    elif isinstance(typed, tuple | list) and isinstance(written, list):
        for pair in zip(typed, written, strict=True):
            yield from _amounts(name, *pair)


def _fraction(subject: str, amount: int, currencies: Collection[str]) -> Refusal:
    named = " and ".join(sorted(currencies))
    return Refusal(
        "fractional_amount", f"{subject} {readable(amount)}, but {named} has only whole units"
    )
