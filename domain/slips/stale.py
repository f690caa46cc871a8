"""Whether a decision that was made earlier would now have other inputs."""

from collections.abc import Callable, Iterator

from domain.core.command import Command
from domain.model.books import Books
from domain.model.clearing_house import ClearingHouse
from domain.model.default.state import DefaultEvent

# These work their figures out from the books. The other commands state facts, which do not age.
_DECISIONS = (
    *("attribute_", "reattribute_", "certify_", "issue_rule19", "determine_", "call_", "settle_"),
    *("pay_", "repay_", "return_", "retain_", "release_", "realise_", "credit_", "invite_"),
    *("close_auction", "close_ballot", "close_service", "start_", "record_cash_flows"),
)
_FOR_ALL = ("adopt_rulebook", "override_calendar")

# A part of the books: ("fund", "rates").
Topic = tuple[str, str]


class Changes:
    """What a run of commands has changed. It is worked out only if a duplicate asks."""

    def __init__(self) -> None:
        self._unread: list[Command] = []
        self._by: dict[Topic, Command] = {}

    def add(self, accepted: Command) -> None:
        self._unread.append(accepted)

    def bearing_on(self, command: Command, books_now: Callable[[], Books]) -> str | None:
        """The type of a command that has changed this one's inputs, if this is a decision."""
        if not (command.type.startswith(_DECISIONS) and (self._unread or self._by)):
            return None
        books = books_now()
        for accepted in self._unread:
            for topic in _changed_by(accepted, books):
                self._by.setdefault(topic, accepted)
        self._unread = []
        for topic in filter(self._by.__contains__, _read_by(command, books)):
            change = self._by[topic]
            # What happened after a decision is no input to it, but risk data is of earlier days.
            is_later = change.at and command.at and change.at > command.at
            if topic[0] == "risk" or not is_later:
                return change.type
        return None


def _changed_by(command: Command, books: Books) -> Iterator[Topic]:
    fields = vars(command)
    if command.type in _FOR_ALL:
        yield "all", ""
    elif command.type == "set_fx_rate":
        yield "rates", ""
    elif "rows" in fields:
        yield from (("risk", fund) for fund in _funds(command, books))
    elif default := fields.get("default"):
        yield "default", default
        if command.type.startswith(_DECISIONS):
            yield from (("fund", fund) for fund in _funds(command, books))
    else:
        yield from (("fund", fund) for fund in _funds(command, books))


def _read_by(command: Command, books: Books) -> Iterator[Topic]:
    yield "all", ""
    if default := vars(command).get("default"):
        yield from (("default", default), ("rates", ""))
    for fund in _funds(command, books):
        yield "fund", fund
        if command.type == "determine_contributions":
            yield "risk", fund


def _funds(command: Command, books: Books) -> set[str]:
    fields = vars(command)
    named = {fields.get("fund"), fields.get("service"), *fields.get("services", ())} - {None}
    if not named and fields.get("default"):
        return set(books.peek(DefaultEvent, fields["default"]).funds)
    funds = (x for rulebook in books.peek(ClearingHouse).rulebooks for x in rulebook.funds.items())
    return {name for name, rules in funds if name in named or not named.isdisjoint(rules.services)}
