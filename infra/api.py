"""The Python API: one database, as one class."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypedDict, Unpack, get_args
from uuid import uuid4

from pydantic_core import from_json

from consumers.log.read_models import current, rebuild
from consumers.log.store import Store, scan
from consumers.log.verify import Verdict, verify
from consumers.log.writer import Outcome
from consumers.runs.running import Runner
from domain.core.errors import Malformed, suggestion
from domain.parsing import parse_command
from infra.files.command_files import CommandFile, read_command_file
from infra.garbage import seldom_collected
from infra.points import Moment, moment_of, point
from infra.sources import Staging, StoredSources
from infra.store.opening import require_id, require_log
from infra.wiring import Clock, file_readers, wire
from projections.calls import outstanding_calls
from projections.expectations import differences
from projections.state import document, state
from projections.statements import statement

if TYPE_CHECKING:
    from projections.explanations.figures import Topic

Json = dict[str, Any]


class At(TypedDict, total=False):
    """A past point. With none of these it is the present."""

    position: int | None
    as_of: Moment
    known_at: Moment


@dataclass(frozen=True)
class Run:
    """What came of a file: each command's outcome, and where the state defied its `expect`."""

    outcomes: list[Outcome]
    differences: list[str]

    @property
    def ok(self) -> bool:
        return not self.differences and all(each.status != "refused" for each in self.outcomes)


def unmet(store: Store, expect: Json | None) -> list[str]:
    """Where the present state differs from a file's `expect`."""
    if not expect:
        return []
    with current(store) as views:
        return differences(expect, document(state(views)))


class Backstop:
    """One database. A refusal is an `Outcome`; bad input raises `Malformed`."""

    def __init__(
        self,
        db: str | os.PathLike[str],
        *,
        create: bool = False,
        clock: Clock | None = None,
        log_id: str | None = None,
    ) -> None:
        if log_id:
            require_id(os.fspath(db), log_id)
        self._system = wire(os.fspath(db), create=create, clock=clock)
        self._store = self._system.store

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._system.close()

    def submit(self, command: Mapping[str, Any]) -> Outcome:
        """Decide one command, durably. Give it an `id` if you may send it again."""
        parsed = parse_command(command)
        return self._system.writer.submit(
            parsed.model_copy(update={"id": parsed.id or uuid4().hex})
        )

    @seldom_collected()
    def run(self, path: str | os.PathLike[str], *, keep_going: bool = False) -> Run:
        """Check the form of a whole file, then submit its commands in order."""
        file = read_command_file(Path(path), file_readers(self._system.staging))
        return self._run(file, [], {}, keep_going=keep_going)

    @seldom_collected()
    def correct(
        self, path: str | os.PathLike[str], reason: str, *, keep_going: bool = False
    ) -> Run:
        """Submit an edited file's changes as one correction, whose outcome comes first."""
        from consumers.runs.correcting import correct_file

        file = read_command_file(Path(path), file_readers(self._system.staging))
        done = correct_file(self._system.writer, file.to_run(), reason, keep_going=keep_going)
        first = [done.outcome] if done.outcome else []
        if done.outcome and done.outcome.status == "refused":
            return Run(first, [])
        return self._run(file, first, done.left_out, keep_going=keep_going)

    def _run(
        self,
        file: CommandFile,
        first: list[Outcome],
        left_out: Mapping[int, Outcome],
        *,
        keep_going: bool,
    ) -> Run:
        runner = Runner(self._system.writer, keep_going=keep_going)
        outcomes = [*first, *runner.run(file.to_run(), left_out)]
        stopped = not keep_going and any(each.status == "refused" for each in outcomes)
        return Run(outcomes, [] if stopped else unmet(self._store, file.expect))

    def state(self) -> Json:
        """The state document, from the read models."""
        with current(self._store) as views:
            return dict(document(state(views)))

    @seldom_collected()
    def replay(
        self,
        *,
        position: int | None = None,
        as_of: Moment = None,
        known_at: Moment = None,
        from_start: bool = False,
    ) -> Json:
        """The state document at a past point, from the log. `from_start` uses no checkpoint."""
        from consumers.log.routine import replayed_state  # No other method needs msgspec.

        at = point(position, as_of, known_at, store=self._store)
        return dict(document(replayed_state(self._store, at, from_start=from_start)))

    def statement(self, member: str) -> list[Json]:
        """Every movement on a member's contributions, oldest first."""
        with current(self._store) as views:
            return list(document(statement(views, member)))

    def calls(self, member: str | None = None) -> list[Json]:
        """The calls that are outstanding, oldest first."""
        with current(self._store) as views:
            return list(document(outstanding_calls(views, member)))

    def explain(
        self,
        member: str,
        topic: "Topic | None" = None,
        *,
        default: str | None = None,
        service: str | None = None,
        for_member: bool = False,
        **at: Unpack[At],
    ) -> Json:
        """The rules, inputs and arithmetic behind a member's figures."""
        # The enquiries are imported as they are asked, since most programs ask none.
        from enquiries.explain import explain
        from projections.explanations.figures import Topic

        if topic not in (None, *get_args(Topic)):
            raise Malformed(f"there is no topic {topic}{suggestion(str(topic), get_args(Topic))}")
        found = explain(
            self._store,
            member,
            point(**at, store=self._store),
            topic=topic,
            default=default,
            service=service,
            discreet=for_member,
        )
        return dict(document(found))

    def what_if(
        self,
        commands: str | os.PathLike[str] | Iterable[Mapping[str, Any]],
        *,
        keep_going: bool = False,
        **at: Unpack[At],
    ) -> Json:
        """Try commands, or a file of them, on a copy. Nothing is written."""
        from enquiries.what_if import what_if

        staging = Staging()
        try:
            if isinstance(commands, str | os.PathLike):
                file = read_command_file(Path(commands), file_readers(staging))
                tried = [entry.command for entry in file.entries]
            else:
                tried = [parse_command(each) for each in commands]
            sources = StoredSources(self._store, staging)
            found = what_if(
                self._store, sources, tried, point(**at, store=self._store), keep_going=keep_going
            )
        finally:
            staging.clear()
        return dict(document(found))

    def deadlines(
        self, member: str | None = None, *, on: Moment = None, **at: Unpack[At]
    ) -> list[Json]:
        """What is due next. Lateness is judged `on` a day, or else at `as_of`, or now."""
        from enquiries.next_steps.due import due
        from enquiries.past import past

        then_at = point(**at, store=self._store)
        moment = moment_of(self._store, "on", on) or then_at.as_of or self._system.writer.clock()
        with past(self._store, then_at) as then:
            if member is not None:
                then.member(member, discreet=False)
            return list(document(due(then, self._system.writer.sources, moment, member)))

    def exposure(self, member: str, **at: Unpack[At]) -> Json:
        """What a member holds, what can still be called, and its limit in a loss distribution."""
        from enquiries.member_exposure import exposure
        from enquiries.past import past

        writer = self._system.writer
        with past(self._store, point(**at, store=self._store)) as then:
            return dict(document(exposure(then, writer.sources, member, writer.clock())))

    def history(self, **at: Unpack[At]) -> list[Json]:
        """Every command, oldest first, with its id, author and standing."""
        from enquiries.history import History, Wanted
        from enquiries.past import past

        with past(self._store, point(**at, store=self._store)) as then:
            return list(document(list(History(then).newest_first(Wanted()))[::-1]))

    def events(self, after: int = 0) -> Iterator[Json]:
        """The public events, as CloudEvents."""
        return (from_json(stored.state) for stored in scan(self._store, after))

    @seldom_collected()
    def verify(self, head: str | None = None) -> Verdict:
        """Check the log and all that is derived from it. `head` is a hash that was kept earlier."""
        require_log(self._store)
        return verify(self._store, head)

    @seldom_collected()
    def rebuild(self) -> int:
        """Build the read models afresh, and return the position that they reach."""
        return rebuild(self._store)
