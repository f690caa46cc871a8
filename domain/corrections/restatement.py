"""Deciding the corrected history on copies, and then recording it. No command has an undo."""

from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from itertools import chain

from domain.core.aggregate import Change
from domain.core.errors import Inconsistent, Malformed, Refusal
from domain.core.event import Event
from domain.core.ledger import Posting
from domain.core.spans import Spans
from domain.corrections.cash import keep_cash, unkept
from domain.corrections.draft import Draft, Line
from domain.model.books import Books
from domain.model.corrections import (
    Amendment,
    BalanceChange,
    CommandAmended,
    CorrectionMade,
    Corrections,
    FiguresCorrected,
    Rewind,
    Rewound,
    SealedCommandAmended,
    Wording,
)
from domain.model.proposal import ProposalApproved
from domain.model.sandbox import Sandbox
from domain.model.whole_units import in_whole_units
from domain.slips.checks import look_for_slips


@dataclass
class Replay:
    changes: list[Change] = field(default_factory=list)
    refused: dict[Line, Refusal] = field(default_factory=dict)


def restate(draft: Draft, books: Books, reason: str, by: str | None) -> None:
    number, (old, new) = draft.number, draft.tails()
    entries = [line.entry for line in old if line.entry]
    superseded = [change for entry in entries for change in entry.changes]
    rewinds = list(_rewinds(superseded, number, books))
    corrected = _replay(new, rewinds, books)
    # This differs from the log only where a later release has put a rule right.
    uncorrected = _replay(old, rewinds, books)
    if corrected.refused:
        raise _conflicts(corrected, uncorrected, books)

    approval = next((x.event for x in books.changes if isinstance(x.event, ProposalApproved)), None)
    made = CorrectionMade(
        correction=number,
        reason=reason,
        by=approval.proposer if approval else by,
        approver=approval.approver if approval else None,
        supersedes=tuple(Spans(entry.span for entry in entries)),
    )
    _note(books, made)
    given: dict[str | None, list[Event]] = {}
    for id, change in chain(
        ((entry.id, each) for entry in entries for each in entry.changes),
        ((each.restates, each) for each in corrected.changes),
    ):
        given.setdefault(id, []).append(change.event)
    for amendment in draft.amendments.values():
        if wording := amendment.after or amendment.before:
            _note(books, _amended(number, amendment, wording, given.get(amendment.id, [])))
    for change in chain(rewinds, corrected.changes):
        _enter(books, change)
    balances = _balance_changes(superseded, corrected.changes, uncorrected.changes)
    _note(books, FiguresCorrected(correction=number, balances=tuple(balances)))


def _rewinds(superseded: list[Change], number: int, books: Books) -> Iterator[Rewind]:
    streams: dict[str, list[Change]] = {}
    for change in superseded:
        streams.setdefault(change.originator_id, []).append(change)
    log = books.sources.log()
    for id, changes in streams.items():
        postings = [each for change in changes for each in change.event.postings]
        event = Rewound(
            correction=number,
            to_version=changes[0].originator_version - 1,
            postings=tuple(
                Posting(x.target, x.source, x.amount, x.currency) for x in postings[::-1]
            ),
        )
        restored = log.aggregate(id, event.to_version)
        yield Rewind(id, books.load(id).version + 1, books.at, event, restored=restored)


def _replay(lines: list[Line], rewinds: list[Rewind], books: Books) -> Replay:
    """It goes on past a refusal, so that every conflict can be named at once."""
    sandbox, replay = Sandbox(lambda id: deepcopy(books.load(id)), books.sources), Replay()
    for rewind in rewinds:
        sandbox.decide(partial(_enter, change=rewind), books.at)
    for line in lines:
        try:
            replay.changes += sandbox.decide(partial(_decide, line, books), line.wording.at)
        except Refusal as refusal:
            replay.refused[line] = refusal
    return replay


def _decide(line: Line, correction: Books, books: Books) -> None:
    from domain.parsing import parse_command  # It imports every command, `correct` included.

    try:
        command = line.command or parse_command(line.wording.command)
    except Malformed as error:
        raise Refusal("malformed", str(error)) from None
    if line.entry:
        books.pinned = [cash for change in line.entry.changes for cash in change.event.cash()]
        in_whole_units(command, books, command.decide_again)
        keep_cash(books)
        if parties := unkept(line.entry.changes, books.changes):
            sums = "; ".join(parties[:5]) + (
                f"; and {len(parties) - 5} more" if parties[5:] else ""
            )
            correction.warn(
                "cash_worked_again",
                f"{line.id} now gives other haircuts, recoveries or entitlements ({sums}); if "
                "they have been paid, the difference does not show in `due`",
            )
    else:
        books.recorded_at = correction.recorded_at
        look_for_slips(command, books)
        in_whole_units(command, books, command.decide)
    if not books.changes:
        raise Inconsistent(f"{command.type} was decided again and left no event")
    if any(books.load(id).lasting for id in books.changed):
        raise Refusal("not_correctable", "a control cannot be put into the past")
    for change in books.changes:
        change.restates = line.id
    for warning in () if line.entry else books.warnings:
        correction.warn(warning.code, f"{line.id}: {warning.message}")


def _conflicts(corrected: Replay, uncorrected: Replay, books: Books) -> Refusal:
    causes = []
    for line, refusal in corrected.refused.items():
        if refusal.code == "not_correctable":
            return Refusal(refusal.code, f"{line.id}: {refusal.message}")
        name = f"{line.id} ({line.wording.command['type']}, {books.local.day(line.wording.at)})"
        anyway = ", even without this correction," if line in uncorrected.refused else ""
        causes.append(f"{name} would be refused{anyway} as {refusal.code}: {refusal.message}")
    advice = "Nothing has changed. Void or replace these in the same correction"
    return Refusal("correction_conflicts", f"{'; '.join(causes)}. {advice}")


def _amended(
    number: int, amendment: Amendment, wording: Wording, events: list[Event]
) -> CommandAmended:
    """Bids and risk data are kept from the stream, and so is a correction, which may hold them."""
    amendment = amendment.model_copy(update={"sealed": any(each.sealed for each in events)})
    is_private = amendment.sealed or wording.is_correction or any(x.bulk() for x in events)
    kind = SealedCommandAmended if is_private else CommandAmended
    return kind(correction=number, type=wording.command["type"], amendment=amendment)


def _balance_changes(*histories: list[Change]) -> Iterator[BalanceChange]:
    before, after, anyway = map(_sums, histories)
    for key in sorted({*before, *after, *anyway}):
        by, other = after[key] - before[key], anyway[key] - before[key]
        if by or other:
            yield BalanceChange(account=key[0], currency=key[1], by=by, other_reasons=other)


def _sums(changes: list[Change]) -> Counter[tuple[str, str]]:
    sums: Counter[tuple[str, str]] = Counter()
    for change in changes:
        for posting in change.event.postings:
            sums[posting.source, posting.currency] -= posting.amount
            sums[posting.target, posting.currency] += posting.amount
    return sums


def _note(books: Books, event: Event) -> None:
    corrections = books.peek(Corrections)
    _enter(books, Change(corrections.id, corrections.version + 1, books.at, event))


def _enter(books: Books, change: Change) -> None:
    """Unlike `emit`, this keeps the change's own time, and is never out of order."""
    books.changed.add(change.originator_id)
    change.mutate(books.load(change.originator_id))
    books.changes.append(change)
