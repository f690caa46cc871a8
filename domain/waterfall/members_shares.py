"""Posting the members' shares: set off against their contributions, or restored to them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from domain.core import ledger
from domain.core.ledger import Posting, Pot
from domain.model.books import Books
from domain.model.default.payments import Payment, PaymentKey
from domain.model.default.state import DefaultEvent
from domain.model.fund.call_book import CallBook
from domain.model.fund.indemnities import ContributionsApplied, ContributionsRestored
from domain.model.fund.state import DefaultFund


def restoring_rule(books: Books, default: DefaultEvent) -> str:
    """The rule that holds the waterfall's stages, which ends by requiring them to be put right."""
    return books.rulebook_of(default).rules.margin_cover.partition("(")[0]


class MembersMovement:
    """One command's changes to what the members bear."""

    def __init__(self, books: Books) -> None:
        self._books = books
        # By service, pot and member: what the command is about to take.
        self._retaken: Counter[tuple[str | None, str, str]] = Counter()

    def expect(self, key: PaymentKey, shares: Mapping[str, int]) -> None:
        for member, share in shares.items():
            self._retaken[key.service, key.name, member] += share

    def draw(
        self,
        default: DefaultEvent,
        key: PaymentKey,
        parts: Mapping[int, int],
        shares: Mapping[str, int],
        target: Payment,
    ) -> None:
        fund, service, pot = self._place(default, key)
        book = CallBook(fund, self._books.today)
        replaced = {}
        for member, share in shares.items():
            left = fund.held(service, member, pot) - share
            if withdrawn := book.take(service, member, pot, share, left):
                replaced[member] = withdrawn
        event = ContributionsApplied(
            **_described(default, key, fund, pot, parts, shares, target),
            replaced=replaced,
            calls=book.calls,
            postings=(*_postings(default, key, fund, pot, shares, 1), *book.postings),
            rule=key.rule,
        )
        self._books.emit(fund, event)

    def restore(
        self,
        default: DefaultEvent,
        key: PaymentKey,
        parts: Mapping[int, int],
        shares: Mapping[str, int],
        target: Payment,
    ) -> None:
        fund, service, pot = self._place(default, key)
        rule, today = restoring_rule(self._books, default), self._books.today
        book, defaulters = CallBook(fund, today), fund.defaulters
        retaken = {m: x for m in shares if (x := self._retaken[service, pot, m])}
        for member, share in shares.items():
            its, again = fund.services[service][member], retaken.get(member, 0)
            if its.has_left(today):
                promised = sum(x.outstanding for x in its.calls.values() if x.pot == pot)
                spare = fund.held(service, member, pot) + share - again + min(0, promised)
            elif pot == "funded":
                # A later determination has already called for what was applied before it.
                spare = its.applied_before - (its.applied - share + again)
            else:
                spare = 0
            if member not in defaulters and spare > 0:
                owed = -min(share, spare)
                book.make(
                    service,
                    member,
                    owed,
                    pot=pot,
                    reason="restored",
                    rule=rule,
                    default=default.name,
                )
        event = ContributionsRestored(
            **_described(default, key, fund, pot, parts, shares, target),
            under=key.rule,
            retaken=retaken,
            calls=book.calls,
            postings=(*_postings(default, key, fund, pot, shares, -1), *book.postings),
            rule=rule,
        )
        self._books.emit(fund, event)

    def _place(self, default: DefaultEvent, key: PaymentKey) -> tuple[DefaultFund, str, Pot]:
        service = str(key.service)
        fund = self._books.fund_in(default, self._books.rulebook_of(default).fund_of(service))
        return fund, service, "funded" if key.name == "funded" else "unfunded"


def _described(
    default: DefaultEvent,
    key: PaymentKey,
    fund: DefaultFund,
    pot: Pot,
    parts: Mapping[int, int],
    shares: Mapping[str, int],
    target: Payment,
) -> dict[str, Any]:
    """What an event says of the members' shares, whichever way they move."""
    return {
        "fund": fund.name,
        "default": default.name,
        "loss": min(parts),
        "last_loss": max(parts) if len(parts) > 1 else None,
        "service": key.service,
        "pot": pot,
        "currency": fund.currency,
        "shares": dict(shares),
        "weights": target.weights,
        "aip_amounts": target.aip_amounts,
        "working": target.working,
        "borne": target.shares,
    }


def _postings(
    default: DefaultEvent,
    key: PaymentKey,
    fund: DefaultFund,
    pot: Pot,
    shares: Mapping[str, int],
    sign: int,
) -> list[Posting]:
    service = str(key.service)
    return [
        posting
        for member, share in shares.items()
        for posting in ledger.move(
            sign * share,
            fund.currency,
            ledger.contribution(fund.name, service, member, pot),
            ledger.applied(default.name, key.fund, pot, member, service),
        )
    ]
