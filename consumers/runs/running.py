"""Submitting a file's commands, many to a transaction, in the light of its earlier runs."""

from collections.abc import Iterator, Mapping

from consumers.log.batches import BATCH_SIZE
from consumers.log.writer import Batch, Outcome, Writer
from consumers.runs.memory import File, Line
from consumers.runs.refusals import Refusals
from consumers.runs.standing import Standing
from consumers.runs.versions import Versions
from domain.core.warning import CommandWarning
from domain.model.corrections import Corrections
from domain.slips.stale import Changes


class Runner:
    """One run, of one file or of several. A refusal ends a file, unless told otherwise."""

    def __init__(self, writer: Writer, *, keep_going: bool = False) -> None:
        self._writer, self._keep_going = writer, keep_going
        self._changes = Changes()

    def run(self, file: File, left_out: Mapping[int, Outcome] = {}) -> Iterator[Outcome]:
        """Each command's outcome, once it is durable. The lines `left_out` are not tried."""
        store, count = self._writer.store, len(file.lines)
        for start in range(0, count, BATCH_SIZE):
            lines, outcomes = range(start, min(start + BATCH_SIZE, count)), []
            with self._writer.batch() as batch:
                if start == 0:
                    file = file.placed(batch.local)
                    versions = Versions(
                        store, Standing(store, batch.books().peek(Corrections)), file
                    )
                    refusals = Refusals(store, file, versions.last_path, batch.position)
                batch.expect(file.lines[at].command for at in lines)
                for at in lines:
                    if (outcome := refusals.standing(at)) is None:
                        outcome = left_out.get(at) or self._submit(batch, file, at, versions)
                        if outcome.status == "refused":
                            refusals.add(at, outcome)
                    outcomes.append(outcome)
                    if stopped := outcome.status == "refused" and not self._keep_going:
                        break
                refusals.keep(lines, batch.position)
                if stopped or lines.stop == count:
                    versions.keep()
            yield from outcomes
            if stopped:
                return

    def _submit(self, batch: Batch, file: File, at: int, versions: Versions) -> Outcome:
        line, logged_as, warnings = file.lines[at], versions.logged_as(at), versions.changes_at(at)
        if versions.is_one_more(at):
            id = next(each for each in line.ids() if not batch.earlier(each))
            line = line._replace(command=line.command.named(id), id=id)
        earlier = batch.earlier(logged_as or line.id)
        is_same = (
            logged_as or not line.named or (earlier and earlier.digest.startswith(line.digest))
        )
        if earlier and is_same:
            warnings += self._of_duplicate(batch, line, at, versions)
            outcome = batch.repeat(line.command, earlier, warnings)
        else:
            outcome = batch.submit(line.command, warnings)
        if outcome.status == "accepted":
            self._changes.add(line.command)
        if outcome.status != "refused":
            versions.passed(at, outcome.id, is_new=outcome.status == "accepted")
        return outcome

    def _of_duplicate(
        self, batch: Batch, line: Line, at: int, versions: Versions
    ) -> Iterator[CommandWarning]:
        if versions.is_overtaken(at):
            message = "it is skipped, as the same as a command that has since been corrected"
            advice = "to put it back, run the file with --correct"
            yield CommandWarning("voided_duplicate", f"{message}; {advice}")
        elif source := versions.other_source(at):
            message = f"it is skipped, as the same as a command of {source}"
            advice = "if it has really happened again, give it an `id`"
            yield CommandWarning("possible_repeat", f"{message}; {advice}")
        if cause := self._changes.bearing_on(line.command, batch.books):
            message = f"it is skipped as a duplicate, so it takes no account of this run's {cause}"
            advice = "run the file with --correct, or add the decision again with an `id`"
            yield CommandWarning("stale_duplicate", f"{message}; {advice}")
