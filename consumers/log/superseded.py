"""The events that corrections have taken out of the history."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from consumers.log.store import Store
from consumers.log.whole import whole
from domain.core.spans import Spans
from domain.model.corrections import CorrectionMade, Corrections
from domain.model.part import EventPart
from domain.record import Record, read_record


def corrections_in(
    store: Store, position: int | None = None, known_at: datetime | None = None
) -> list[Record[CorrectionMade]]:
    """Those that were complete at a position and a recording time. Oldest first."""
    found = [x for x in _corrections(store) if known_at is None or x.recordedtime <= known_at]
    if position is not None:
        found = [each for each in found if each.position <= position]
        if found and (last := store.command_at(found[-1].position)) and last.position > position:
            found.pop()
    return found


def superseded_by(corrections: Iterable[Record[CorrectionMade]]) -> Spans:
    return Spans(span for each in corrections for span in each.data.supersedes)


def _corrections(store: Store) -> Iterator[Record[Any]]:
    for stored in store.recorder.select_events(Corrections.id_of()):
        if stored.topic in (CorrectionMade.topic, EventPart.topic):
            record = read_record(stored.state, stored.topic)
            if stored.topic == CorrectionMade.topic or record.data.of == CorrectionMade.topic:
                yield whole(record, store)
