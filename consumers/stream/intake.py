"""From the commands topic to the log, with an answer for every message.

A batch is decided durably, then answered, then acknowledged. A crash in between delivers it
again, when an accepted command is a duplicate and a refused one gets the answer it had before.
Nothing is decided or acknowledged by a log that lacks an event which the topics have seen.
"""

import json
import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from consumers.log.identity import check_holds, head_at, head_of
from consumers.log.writer import Batch, Outcome, Writer
from consumers.stream.broker import Answer, CommandQueue, Message, Sighting
from consumers.stream.results import MAX_REASON_LENGTH
from domain.core.command import Command, canonical, hash_of
from domain.core.errors import Damaged, Malformed, Unreachable
from domain.core.values import MAX_ID_LENGTH
from domain.parsing import Fault, Invalid, parse_command
from projections.views import Head

REFUSALS = "intake_refusal"
MALFORMED, INTERNAL_ERROR = "malformed", "internal_error"

# Failures that are no fault of the command in hand. None of them may become a refusal.
_OUTAGES = (Unreachable, Damaged, OSError, MemoryError)

log = logging.getLogger("backstop.intake")


class Intake:
    def __init__(
        self,
        queue: CommandQueue,
        writer: Writer,
        decode: Callable[[bytes], object],
        parse: Callable[[object], Command] = parse_command,
        answered: Callable[[Sequence[Answer]], None] = lambda answers: None,
        fence: Callable[[], None] = lambda: None,
    ) -> None:
        self._queue, self._writer, self._fence = queue, writer, fence
        self._decode, self._parse, self._answered = decode, parse, answered
        self._sightings: list[Sighting] = []
        self._head = Head()

    def step(self) -> int:
        messages = self._queue.pending()
        self._sightings = self._queue.sightings()
        self._head = self._checked_head()
        if not messages:
            self._queue.acknowledge([], self._head)
            return 0
        read = [self._read(message) for message in messages]
        decided = iter(self._decide([each for each in read if isinstance(each, Command)]))
        outcomes = [next(decided) if isinstance(each, Command) else each for each in read]
        answers = [
            Answer(message, outcome, outcome.code in (MALFORMED, INTERNAL_ERROR))
            for message, outcome in zip(messages, outcomes, strict=True)
        ]
        self._queue.answer(answers)
        self._answered(answers)
        self._queue.acknowledge(messages, self._head)
        return len(messages)

    def lag(self) -> int:
        """The messages that are not yet answered."""
        waiting = self._queue.waiting()
        self._sightings = self._queue.sightings()
        self._checked_head()
        return waiting

    def _checked_head(self) -> Head:
        store = self._writer.store
        with store.reading():
            for where, head in self._sightings:
                check_holds(store, head, where)
            return head_of(store)

    @contextmanager
    def _batch(self) -> Iterator[Batch]:
        """The checks are made again under the write lock, as the database may have failed over."""
        with self._writer.batch() as batch:
            self._fence()
            self._checked_head()
            yield batch
        self._head = head_at(batch.last)

    def _read(self, message: Message) -> Command | Outcome:
        data = None
        try:
            data = self._decode(message.value)
            command = self._parse(data)
            if command.id is None:
                raise Invalid([Fault(("id",), "is missing; a command sent over Kafka needs one")])
        except _OUTAGES:
            raise
        except Exception as error:
            return _undecidable(_id_in(data), error)
        return command

    def _decide(self, commands: Sequence[Command]) -> list[Outcome]:
        if not commands:
            return []
        try:
            with self._batch() as batch:
                return list(self._submit(batch, commands))
        except _OUTAGES:
            raise
        except Exception as error:
            # One command that trips a fault in the code must not block all those behind it.
            if len(commands) > 1:
                middle = len(commands) // 2
                return self._decide(commands[:middle]) + self._decide(commands[middle:])
            # If no batch at all can be written, this one raises too, and nothing is refused.
            with self._batch():
                refusal = _undecidable(commands[0].id or "", error)
                return [self._remember(_key(commands[0]), refusal)]

    def _submit(self, batch: Batch, commands: Sequence[Command]) -> Iterator[Outcome]:
        batch.expect(commands)
        keys = [_key(command) for command in commands]
        kept = self._writer.store.notes_named(REFUSALS, keys)
        refused = {key: Outcome(**json.loads(note)) for key, note in kept.items()}
        for key, command in zip(keys, commands, strict=True):
            outcome = refused.get(key) or batch.submit(command)
            if outcome.status == "refused" and key not in refused:
                refused[key] = self._remember(key, outcome)
            yield outcome

    def _remember(self, key: str, refusal: Outcome) -> Outcome:
        """Keep a refusal in the batch's transaction, so that later state cannot overturn it."""
        self._writer.store.put_note(REFUSALS, key, json.dumps(refusal.document()).encode())
        return refusal


def _key(command: Command) -> str:
    # Not the offset: a producer that retries puts the same message at a second one.
    conditions = map(canonical, filter(None, (command.confirm, command.expected_figures)))
    parts = canonical(command.id), command.encoded().canonical, *conditions
    return hash_of(f"[{','.join(parts)}]")


def _id_in(data: object) -> str:
    id = data.get("id") if isinstance(data, Mapping) else None
    return id if isinstance(id, str) and len(id) <= MAX_ID_LENGTH and id.isprintable() else ""


def _undecidable(id: str, error: Exception) -> Outcome:
    if isinstance(error, Malformed):
        return Outcome(id, "refused", code=MALFORMED, message=str(error)[:MAX_REASON_LENGTH])
    log.error("a command met a fault in Backstop", exc_info=error, extra={"command": id})
    message = f"a fault in Backstop ({type(error).__name__}); nothing was recorded"
    return Outcome(id, "refused", code=INTERNAL_ERROR, message=message)
