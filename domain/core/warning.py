"""What is said of a command that is lawful, but probably not what was meant."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CommandWarning:
    code: str
    message: str
