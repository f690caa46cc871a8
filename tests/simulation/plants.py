"""Faults planted in the real code, each a mistake that such a system could well have."""

from contextlib import contextmanager
from unittest.mock import patch

from consumers.log import checkpoints, writer
from consumers.log.writer import Batch, Writer
from consumers.stream import intake, projector
from consumers.stream.intake import Intake
from consumers.stream.relay import Relay
from domain.record import read_record
from projections.views import Head

PLANTS = {}
# For each, the words of the failure that it must cause.
CAUGHT_BY = {}


def plant(owner, name, caught_by):
    """The function takes the place of `owner.name`, and is given the real one first."""

    def register(wrong):
        real = getattr(owner, name)
        CAUGHT_BY[wrong.__name__] = caught_by
        PLANTS[wrong.__name__] = lambda: patch.object(
            owner, name, lambda *given, **named: wrong(real, *given, **named)
        )

    return register


@plant(Intake, "step", caught_by="answered before it is acknowledged")
def intake_acknowledges_first(real, intake):
    queue, pending = intake._queue, intake._queue.pending()
    if pending:
        queue.acknowledge(pending, Head())
    with patch.object(queue, "pending", lambda: pending):
        return real(intake)


@plant(intake, "check_holds", caught_by="behind its topics|before it is durable")
def intake_trusts_its_database(real, store, seen, where):
    pass


@plant(Batch, "finish", caught_by="before it is durable|the log gives the model")
def a_small_batch_is_left_for_the_next_commit(real, batch):
    if len(batch._records) + len(batch._unlinked) > 1:
        real(batch)


@plant(Intake, "_remember", caught_by="gets the same answer")
def a_refusal_is_forgotten(real, intake, command, refusal):
    return refusal


@plant(Writer, "_is_current", caught_by="UNIQUE constraint")
def a_writer_ignores_the_others(real, writer, batch):
    return True


@plant(Writer, "batch", caught_by="UNIQUE constraint|the model")
@contextmanager
def a_writer_keeps_its_aggregates_after_a_failure(real, writer):
    with real(writer) as batch:
        if getattr(writer, "failed", None):
            batch._aggregates = writer.failed._aggregates
        writer.failed = batch
        yield batch
    writer.failed = None


@plant(Batch, "_discard", caught_by="the model accepts|Damaged")
def a_refused_command_leaves_its_mark(real, batch, books):
    pass


@plant(Batch, "submit", caught_by="just the commands that were accepted")
def a_repeat_gets_a_new_id(real, batch, command):
    outcome = real(batch, command)
    if outcome.status == "duplicate":
        real(batch, command.model_copy(update={"id": f"{command.id}+{batch.position}"}))
    return outcome


@plant(writer, "save", caught_by="the log gives the model")
def the_read_models_lose_a_row(real, store, views):
    next(views.take_changes(), None)
    real(store, views)


@plant(Relay, "step", caught_by="the topic has no gap")
def the_relay_counts_what_it_tried_to_send(real, relay):
    events = relay._store.records(getattr(relay, "sent", 0))
    if events:
        relay.sent = events[-1].position
        relay._topic.append(events)
    return len(events)


@plant(projector, "_check", caught_by="counts each event once")
def the_projector_applies_repeats(real, message, place):
    record = read_record(message.value)
    if record.position == place.head.position:
        place.checked.append((message.offset, record))
    real(message, place)


@plant(projector, "_check", caught_by="whole commands only")
def the_projector_shows_part_of_a_command(real, message, place):
    real(message, place)
    place.checked = [(at, x.model_copy(update={"endscommand": True})) for at, x in place.checked]


@plant(projector, "save", caught_by="counts each event once")
def the_projector_commits_its_position_before_its_rows(real, store, views, bookmark):
    changes = list(views.take_changes())
    real(store, views, bookmark)
    store._datastore.joined.commit()
    store._datastore.joined.execute("BEGIN IMMEDIATE")
    store.put_rows(changes, store.tracking())


@plant(checkpoints.Checkpointer, "_reach_back", caught_by="the checkpoint at position")
def a_checkpoint_forgets_other_writers(real, checkpointer, last, position):
    checkpointer._stretch.since = last.head.position if last else 0
