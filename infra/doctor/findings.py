"""What a check finds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from domain.core.errors import Damaged, Malformed, Unreachable


@dataclass(frozen=True)
class Finding:
    check: str
    status: Literal["ok", "skipped", "warning", "fault"]
    # What was found and, unless that is well, what to do.
    message: str


def guarded(check: str, findings: Iterable[Finding]) -> Iterator[Finding]:
    """A check that cannot finish has found a fault, and the others go on."""
    try:
        yield from findings
    except (Damaged, Malformed, Unreachable) as error:
        yield Finding(check, "fault", str(error))
