"""Backstop's Python API. See docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from backstop._packages import require_own_packages

if TYPE_CHECKING:
    from consumers.log.verify import Verdict
    from consumers.log.writer import Outcome
    from domain.core.errors import Damaged, Malformed, Unreachable
    from domain.core.warning import CommandWarning
    from infra.api import Backstop, Run

__all__ = [
    "Backstop",
    "CommandWarning",
    "Damaged",
    "Malformed",
    "Outcome",
    "Run",
    "Unreachable",
    "Verdict",
]

_HOMES = {"CommandWarning": "domain.core.warning"} | dict.fromkeys(
    ("Damaged", "Malformed", "Unreachable"), "domain.core.errors"
)

require_own_packages()


def __getattr__(name: str) -> object:
    # Imported on first use, so that `python -m backstop --help` does not wait for the rules.
    if name not in __all__:
        raise AttributeError(f"module 'backstop' has no attribute {name!r}")
    require_own_packages()  # The path may have changed since.
    globals()[name] = getattr(import_module(_HOMES.get(name, "infra.api")), name)
    return globals()[name]
