"""Submitting a run of commands, many to a transaction."""

from collections.abc import Iterator, Sequence

from consumers.log.writer import Outcome, Writer
from domain.core.command import Command

BATCH_SIZE = 1000


def submit_all(
    writer: Writer, commands: Sequence[Command], *, keep_going: bool = False
) -> Iterator[Outcome]:
    """Each command's outcome, once it is durable. A refusal ends the run, unless told otherwise."""
    for start in range(0, len(commands), BATCH_SIZE):
        outcomes: list[Outcome] = []
        stopped = False
        with writer.batch() as batch:
            batch.expect(some := commands[start : start + BATCH_SIZE])
            for command in some:
                outcomes.append(batch.submit(command))
                if stopped := outcomes[-1].status == "refused" and not keep_going:
                    break
        yield from outcomes
        if stopped:
            return
