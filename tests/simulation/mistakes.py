"""An operator's backups, and a loop that is started on the wrong database."""

import json
from contextlib import closing, suppress

from consumers.log.copying import copy_log
from consumers.log.store import scan
from consumers.log.writer import Writer
from consumers.stream.intake import Intake
from consumers.stream.relay import Relay
from domain.core.errors import Damaged
from infra.kafka.commands import decode_command
from infra.sources import Staging, StoredSources
from infra.store.opening import open_store
from tests.simulation.referee import require


def back_up(log, path):
    """Others write, and anything may fail, between any two queries of the source."""
    with closing(open_store(str(path), create=True)) as backup:
        copy_log(log, backup)
        copied = list(scan(backup))
        require(copied == log.records(0, len(copied)), "a backup is an earlier state of the log")


def start_on(path, broker, client, clock):
    """Both loops, on a backup or a new database. Once it is behind the topics, neither may work."""
    with closing(open_store(str(path), create=True)) as store:
        events = len(list(scan(store)))
        published = int(json.loads(broker.events[-1])["sequence"]) if broker.events else 0
        writer = Writer(store, StoredSources(store, Staging()), clock)
        for loop, seen in (
            (Intake(client, writer, decode_command), max(published, broker.head.position)),
            (Relay(store, client), published),
        ):
            if seen > events:
                with suppress(Damaged):
                    loop.step()
                    require(False, "a database that is behind its topics does no work")
