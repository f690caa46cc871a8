"""The difference between an allocation and the ledger, and the events that post it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from domain.core.ledger import POTS, Posting
from domain.core.money import share_within
from domain.core.tallies import minus
from domain.model.books import Books
from domain.model.default.attribution import LossMet, LossReopened
from domain.model.default.payments import Payment, PaymentKey, key_of, payments_of
from domain.model.default.state import Application, DefaultEvent, Loss
from domain.waterfall.layers.layer import Movement
from domain.waterfall.members_shares import MembersMovement, restoring_rule
from domain.waterfall.order import layer_of
from domain.waterfall.sheet import Sheet

# In a longer run, the first loss's event carries the shares of them all.
MOST_LOSSES_SHOWN_APART = 20


@dataclass(frozen=True)
class _Change:
    """What is to be given back of one payment, or added to it."""

    default: DefaultEvent
    key: PaymentKey
    parts: Mapping[int, int]
    shares: Mapping[str, int]
    target: Payment


class Difference:
    """Nothing is undone: where the answer is smaller than the ledger, the difference goes back."""

    def __init__(self, books: Books, sheets: Sequence[tuple[DefaultEvent, Sheet]]) -> None:
        self.books, self.sheets = books, sheets
        self._less: list[_Change] = []
        self._more: list[_Change] = []
        for default, sheet in sheets:
            ledger = payments_of(default)
            for key in sheet.payments | ledger:
                self._compare(default, key, ledger.get(key, Payment()), sheet.payments.get(key))
        self._members = MembersMovement(books)
        for change in self._more:
            self._members.expect(change.key, change.shares)

    def __bool__(self) -> bool:
        return bool(self._less or self._more)

    def changes(self, layer: str) -> bool:
        return any(change.key.name == layer for change in (*self._less, *self._more))

    @property
    def uncovered(self) -> int:
        """What the first default will then lack, in the currencies of its funds."""
        return sum(self.sheets[0][1].open.values())

    def _compare(
        self, default: DefaultEvent, key: PaymentKey, now: Payment, wanted: Payment | None
    ) -> None:
        target = wanted or Payment()
        parts = {n: min(x, target.parts[n]) for n, x in now.parts.items() if now.is_like(target, n)}
        shares = {name: min(x, target.shares.get(name, 0)) for name, x in now.shares.items()}
        if key.name in POTS:
            # What stands is the same sum, counted by loss and by member.
            stands = min(sum(parts.values()), sum(shares.values()))
            shares = share_within(stands, shares, unit=self._unit(default, key))
            for number in sorted(parts):
                parts[number] = min(parts[number], stands)
                stands -= parts[number]
        for changes, whole in ((self._less, now), (self._more, target)):
            rest = {n: x - parts.get(n, 0) for n, x in sorted(whole.parts.items())}
            if rest := {number: part for number, part in rest.items() if part}:
                changes.append(_Change(default, key, rest, minus(whole.shares, shares), target))

    def _unit(self, default: DefaultEvent, key: PaymentKey) -> int:
        return self.books.unit(default.funds[key.fund])

    def take_back(self) -> None:
        """The last stages first. Every default gives back before any is paid."""
        changes, self._less = self._less, []
        for change in reversed(changes):
            default, key = change.default, change.key
            rule, unit = restoring_rule(self.books, default), self._unit(default, change.key)
            if change.shares:
                self._members.restore(default, key, change.parts, change.shares, change.target)
            pieces = [
                x
                for n, part in change.parts.items()
                for x in _pieces(self.books, default, key, n, part)
            ]
            for (loss, place, paid), shares in _with_shares(pieces, change.shares, unit):
                event = LossReopened(
                    default=default.name,
                    fund=loss.fund,
                    currency=default.funds[loss.fund],
                    loss=loss.number,
                    place=place,
                    application=paid.model_copy(update={"shares": shares}),
                    outstanding=loss.outstanding + paid.amount,
                    postings=self._postings(change, loss, paid, rule, back=True),
                    rule=rule,
                )
                self.books.emit(default, event)

    def pay(self, only: Callable[[PaymentKey], bool] = lambda _: True) -> None:
        changes = [change for change in self._more if only(change.key)]
        self._more = [change for change in self._more if not only(change.key)]
        for change in changes:
            default, target = change.default, change.target
            rule, unit = restoring_rule(self.books, default), self._unit(default, change.key)
            if change.shares:
                self._members.draw(default, change.key, change.parts, change.shares, target)
            pieces = [
                (
                    default.losses[number - 1],
                    0,
                    _part(self.books, target.applications[number], part),
                )
                for number, part in change.parts.items()
            ]
            for (loss, _, paid), shares in _with_shares(pieces, change.shares, unit):
                event = LossMet(
                    default=default.name,
                    fund=loss.fund,
                    currency=default.funds[loss.fund],
                    loss=loss.number,
                    application=paid.model_copy(update={"shares": shares}) if shares else paid,
                    outstanding=loss.outstanding - paid.amount,
                    postings=self._postings(change, loss, paid, rule, back=False),
                    rule=paid.rule,
                )
                self.books.emit(default, event)

    def _postings(
        self, change: _Change, loss: Loss, paid: Application, rule: str, *, back: bool
    ) -> tuple[Posting, ...]:
        if change.shares:
            return ()
        return layer_of(paid).post(Movement(self.books, change.default, loss, paid, back), rule)


_Piece = tuple[Loss, int, Application]


def _pieces(
    books: Books, default: DefaultEvent, key: PaymentKey, number: int, amount: int
) -> Iterator[_Piece]:
    """`amount` of a payment, as the parts of it that stand against a loss, the latest first."""
    loss = default.losses[number - 1]
    for place, paid in reversed(list(enumerate(loss.met_by))):
        if amount and key_of(loss, paid) == key:
            part = min(amount, paid.amount)
            amount -= part
            yield loss, place, _part(books, paid, part)


def _part(books: Books, paid: Application, amount: int) -> Application:
    return paid.part(amount, books.unit(paid.source.currency) if paid.source else 1)


def _with_shares(
    pieces: Sequence[_Piece], shares: Mapping[str, int], unit: int
) -> Iterator[tuple[_Piece, dict[str, int]]]:
    left = dict(shares)
    for piece in pieces:
        is_apart = len(pieces) <= MOST_LOSSES_SHOWN_APART
        its = share_within(piece[2].amount, left, unit=unit) if left and is_apart else left
        left = minus(left, its) if left else left
        yield piece, its
