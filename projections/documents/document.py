"""A document, apart from how it is drawn."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from domain.core.times import LocalTime
from domain.record import Record
from projections.funds import MemberRow

Kind = Literal[
    "default-notice", "loss-certificate", "certificate", "call-notice", "loss-notice", "statement"
]


@dataclass(frozen=True)
class Overtaken:
    """`successor` is the reference of the document in force. With none, it is simply withdrawn."""

    correction: int
    recorded: datetime
    successor: str | None


@dataclass(frozen=True)
class Listed:
    """`member` is the one to which it is addressed. It holds no other member's figures."""

    reference: str
    kind: Kind
    title: str
    time: datetime
    position: int
    member: str
    default: str | None
    overtaken: Overtaken | None = None
    # For a notice of several events of one command: the first. `position` is the last.
    first: int | None = None


@dataclass(frozen=True)
class Row:
    cells: list[str]
    # How far a step of a working is set in.
    depth: int = 0


@dataclass(frozen=True)
class Schedule:
    """A table. Its last `amounts` columns hold amounts."""

    title: str
    headings: list[str]
    amounts: int
    rows: list[Row]


@dataclass(frozen=True)
class Proof:
    """An event's hash stands for the whole log up to it."""

    log: str
    position: int
    hash: str
    recorded: datetime
    by: str | None

    @classmethod
    def of(cls, record: Record[Any]) -> "Proof":
        return cls(
            record.source, record.position, record.hash, record.recordedtime, record.commandby
        )


@dataclass(frozen=True)
class Document:
    heading: Listed
    addressee: MemberRow
    paragraphs: list[str]
    schedules: list[Schedule]
    proof: Proof
    local: LocalTime


def reference(kind: Kind, position: int | str | None = None, member: str | None = None) -> str:
    return "-".join(str(part) for part in (kind, position, member) if part is not None)
