"""The deadlines and each default's next steps, as one list."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

from consumers.log.entries import time_reached
from domain.core.errors import Refusal
from domain.model.sources import Sources
from enquiries.next_steps.course import Course
from enquiries.next_steps.trial import Trial, fields_of
from enquiries.past import Past
from projections.deadlines import Deadline, deadlines
from projections.defaults import DEFAULTS


def due(
    then: Past, sources: Sources, moment: datetime, member: str | None = None
) -> list[Deadline]:
    """Soonest first, and those with no day last. With `member`, what is due from it or to it.

    A step is listed only if it would be accepted. An obligation is listed in any case, and is
    `blocked` while its command would be refused.
    """
    today, last = then.local.day(moment), time_reached(then.store, then.head.position)
    # Nothing can be dated before what is already recorded.
    trial = Trial(then, sources, max(moment, last or moment))
    owed = deadlines(then.views, today, member)
    waiting = {each.default for each in owed if not each.optional}
    steps: list[Deadline] = []
    for name, row in () if member else then.views.scan(DEFAULTS):
        with suppress(Refusal):  # Its rulebook is dated later still, so it can take no step.
            steps += Course(trial, name, row).steps(is_waiting=name in waiting)
    steps = [replace(x, overdue=x.due_on is not None and x.due_on < today) for x in steps]
    listed = [*_tried(trial, steps, are_accepted=True), *_tried(trial, owed)]
    if trial.at > moment:
        dated = {"at": trial.at.isoformat()}
        listed = [replace(x, fields=x.fields | dated) if x.command else x for x in listed]
    return sorted(listed, key=lambda each: each.due_on or date.max)


def _tried(trial: Trial, listed: list[Deadline], *, are_accepted: bool = False) -> list[Deadline]:
    known = [
        {"default": x.default, "fund": x.fund, "member": x.member or x.payee} | x.fields
        for x in listed
    ]
    # Each kind of command is tried in one run, since a fresh copy for every member costs too much.
    places: dict[str, list[int]] = defaultdict(list)
    for at, each in enumerate(listed):
        for command in (*each.others, *([] if are_accepted else [each.command])):
            if command:
                places[command].append(at)
    refusals: dict[tuple[int, str | None], str] = {}
    for command, its_places in places.items():
        results: dict[str, object] = {}
        for at in its_places:
            if (key := repr(fields_of(command, known[at]))) not in results:
                results[key] = trial.give(command, known[at])
            if isinstance(result := results[key], Refusal):
                refusals[at, command] = result.message
        trial.reset()
    return [
        replace(
            each,
            fields=fields_of(each.command, known[at]) if each.command else {},
            blocked=refusals.get((at, each.command)),
            others=tuple(x for x in each.others if (at, x) not in refusals),
        )
        for at, each in enumerate(listed)
    ]
