"""Slips in a file of risk data that a correction puts into the past."""

from domain.corrections.correct import Correct
from domain.model.books import Books
from domain.sizing.recording import RecordRiskData
from domain.slips.checks import before


@before(Correct)
def _files(correction: Correct, books: Books) -> None:
    for given in (*correction.replace.values(), *correction.insert):
        if isinstance(given.command, RecordRiskData):
            given.command.check_file(books)
