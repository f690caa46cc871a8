"""Spelling a command's ids as the books already do.

It is done once, as a command comes in, and the log keeps the result. So two ids that an earlier
release stored apart stay apart, whenever their history is decided again.
"""

from collections.abc import Callable, Collection
from typing import Any

from pydantic import ValidationError

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.spelling import as_known, has_one_spelling
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.clearing_house import ClearingHouse
from domain.model.default.state import DefaultEvent
from domain.model.member import Member

# The ids that a typed one might mean, given the default that its command is about.
Known = Callable[[Books, str, str], Collection[str]]


def _members(books: Books, default: str, id: str) -> Collection[str]:
    return [id] if books.peek(Member, id).exists else books.member_ids()


def _groups(books: Books, default: str, id: str) -> Collection[str]:
    return {x for name in books.member_ids() if (x := books.peek(Member, name).group)}


def _defaults(books: Books, default: str, id: str) -> Collection[str]:
    return {name for fund in books.funds_so_far() for name in fund.defaults}


def _funds_and_services(books: Books, default: str, id: str) -> Collection[str]:
    return {
        x for each in books.peek(ClearingHouse).rulebooks for x in (*each.funds, *each.services)
    }


def _pools(books: Books, default: str, id: str) -> Collection[str]:
    funds = (x for each in books.peek(ClearingHouse).rulebooks for x in each.funds.values())
    return {name for fund in funds for name in fund.pools}


def _accounts(books: Books, default: str, id: str) -> Collection[str]:
    return books.peek(DefaultEvent, default).account_names.alike(id)


def _clients(books: Books, default: str, id: str) -> Collection[str]:
    return books.peek(DefaultEvent, default).client_names.alike(id)


def _auctions(books: Books, default: str, id: str) -> Collection[str]:
    return books.peek(DefaultManagement, default).auctions


def _portfolios(books: Books, default: str, id: str) -> Collection[str]:
    return books.peek(DefaultManagement, default).portfolios


# A field holds an id, a list of them, or a mapping from them.
_FIELDS: dict[Known, str] = {
    _members: "member members winner winners not_accepted affiliates participants backup agent "
    "agents first_defaulters opted_in co_operating continuing_members dfam risks "
    "counterparty buyer",
    _groups: "group",
    _defaults: "default after_default",
    _funds_and_services: "fund service services insurance",
    _pools: "pool",
    _accounts: "account accounts",
    _clients: "clients balances set_off direct",
    _auctions: "auction",
    _portfolios: "portfolio portfolios into",
}
_KNOWN = {name: known for known, names in _FIELDS.items() for name in names.split()}
# A rulebook names things afresh.
_LEFT_ALONE = ("rulebook",)


def respelled(command: Command, books: Books) -> Command:
    """The command itself, unless an id in its content only looks like one in the books."""
    text = command.encoded().json
    if text.isascii() and b" " not in text:
        return command
    content = command.content()
    meant = _respell(content, books, "")
    if meant == content:
        return command
    try:
        parsed = command.model_validate(meant)
    except ValidationError as error:
        raise Refusal("malformed", error.errors()[0]["msg"].removeprefix("Value error, ")) from None
    changed = {name: getattr(parsed, name) for name in content if meant[name] != content[name]}
    return command.model_copy(update=changed)


def _respell(value: Any, books: Books, default: str, field: str = "") -> Any:
    def spell(id: str, field: str) -> str:
        if field not in _KNOWN or has_one_spelling(id):
            return id
        return as_known(id, _KNOWN[field](books, default, id))

    if isinstance(value, str):
        return spell(value, field)
    if isinstance(value, list):
        # What is in a list of records is named by the record's own fields.
        return [_respell(x, books, default, field if isinstance(x, str) else "") for x in value]
    if not isinstance(value, dict) or field in _LEFT_ALONE:
        return value
    if field in _KNOWN:
        by_id = {spell(id, field): _respell(x, books, default) for id, x in value.items()}
        if len(by_id) < len(value):
            raise Refusal("malformed", f"`{field}` has one id twice, in two spellings")
        return by_id
    if isinstance(value.get("default"), str):
        default = spell(value["default"], "default")
    return {name: _respell(each, books, default, name) for name, each in value.items()}
