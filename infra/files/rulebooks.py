"""Rulebook files: the editions that are shipped, and a clearing house's own."""

from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field

from domain.core.errors import Refusal, suggestion
from domain.core.values import Frozen
from domain.core.warning import CommandWarning
from domain.parsing import Fault, Invalid, parse
from domain.rulebook.consistency import inconsistencies
from domain.rulebook.model import Borrowing, Rulebook
from domain.rulebook.parameters import Place, parameters
from domain.rulebook.tier_checks import doubts
from infra.files.borrowing import lent, overlaid, takes_in
from infra.files.documents import Document, read_document

EDITIONS = Path(__file__).parent.parent / "editions"


def editions() -> list[str]:
    return sorted(path.stem for path in EDITIONS.glob("*.yaml"))


@cache
def edition(name: str) -> Rulebook:
    if name not in editions():
        raise Refusal(
            "unknown_edition", f"there is no edition {name}{suggestion(name, editions())}"
        )
    return read_rulebook(EDITIONS / f"{name}.yaml")


def read_rulebook(path: Path) -> Rulebook:
    return _rulebook(read_document(path))


def doubts_in(rulebook: Rulebook, path: Path | None) -> list[CommandWarning]:
    """What is lawful but unusual, each with its line if the rulebook is a file."""
    document = path and read_document(path)
    return [
        CommandWarning(code, f"{document.where(place)}: {cause}" if document else cause)
        for code, (place, cause) in doubts(rulebook)
    ]


def with_rulebook(command: dict[str, Any], path: Path) -> dict[str, Any]:
    return command | {"rulebook": read_rulebook(path)}


def lenders(rulebook: Rulebook) -> dict[Place, str]:
    """The edition that each borrowed parameter comes from. One that was overridden has none."""
    values = {each.place: each.value for each in parameters(rulebook)}
    return {
        each.place: borrowing.edition
        for borrowing in rulebook.borrows
        if borrowing.edition in editions()
        for each in parameters(edition(borrowing.edition))
        if takes_in(borrowing, each.place) and values.get(each.place) == each.value
    }


def _rulebook(document: Document) -> Rulebook:
    try:
        rulebook = parse(Rulebook, _with_borrowed_parts(document.data))
        if faults := [Fault(*each) for each in inconsistencies(rulebook)]:
            raise Invalid(faults)
    except Invalid as invalid:
        raise document.explain(invalid) from None
    return rulebook


class _Borrows(Frozen):
    borrows: tuple[Borrowing, ...] = Field(max_length=20)


def _with_borrowed_parts(data: Any) -> Any:
    if not isinstance(data, dict) or "borrows" not in data:
        return data
    borrowed: dict[str, Any] = {}
    for at, borrowing in enumerate(parse(_Borrows, {"borrows": data["borrows"]}).borrows):
        try:
            lender = edition(borrowing.edition)
        except Refusal as refusal:
            raise Invalid([Fault(("borrows", at, "edition"), refusal.message)]) from None
        for number, part in enumerate(borrowing.parts):
            if not (found := lent(borrowing, lender, part)):
                cause = f"edition {lender.edition} has no part {part}"
                raise Invalid([Fault(("borrows", at, "parts", number), cause)])
            borrowed = overlaid(borrowed, found)
    return overlaid(borrowed, data)
