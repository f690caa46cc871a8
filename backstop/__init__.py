"""Backstop's Python API. See docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from domain.core.errors import Damaged, Malformed, Unreachable

if TYPE_CHECKING:
    from consumers.log.verify import Verdict
    from consumers.log.writer import Outcome
    from infra.api import Backstop, Run

__all__ = ["Backstop", "Damaged", "Malformed", "Outcome", "Run", "Unreachable", "Verdict"]


def __getattr__(name: str) -> object:
    # Imported on first use, so that `python -m backstop --help` does not wait for the rules.
    if name not in __all__:
        raise AttributeError(f"module 'backstop' has no attribute {name!r}")
    return getattr(import_module("infra.api"), name)
