"""A misspelt account, which would silently become a client's."""

from string import ascii_lowercase

from domain.auctions.gains import RecordGain
from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.names import one_letter_off, outline
from domain.defaults.close_out import CloseOutCommand
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.slips.checks import before

_LIKE_HOUSE = {
    *one_letter_off(HOUSE_ACCOUNT),
    *(stem + letter for stem in ("hous", "house") for letter in ascii_lowercase),
    "houseaccount",
}


@before(CloseOutCommand, RecordGain)
def _new_account(command: CloseOutCommand | RecordGain, books: Books) -> None:
    names = books.peek(DefaultEvent, command.default).account_names
    name = command.account or HOUSE_ACCOUNT
    if name == HOUSE_ACCOUNT or name in names.alike(name):
        return
    if meant := HOUSE_ACCOUNT if outline(name) in _LIKE_HOUSE else names.nearest(name):
        message = f"{name} becomes a new client account of {command.default}"
        books.warn("new_account", f"{message}; did you mean {meant}?")
