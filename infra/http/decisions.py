"""What a person needs in order to decide on a command: who pays what, and its date."""

from dataclasses import dataclass
from datetime import datetime

from consumers.log.read_models import current
from domain.model.books import Books
from enquiries.impact import Movement, impact
from infra.http.backend import Backend


@dataclass(frozen=True)
class Impact:
    # The business time that the command would have.
    time: datetime
    movements: list[Movement]


def impact_of(backend: Backend, books: Books) -> Impact:
    """Of the changes in books that are not kept. Call it inside their transaction."""
    with current(backend.store) as views:
        return Impact(books.at, impact(views, backend.store, books.changes))
