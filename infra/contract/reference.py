"""The command reference, as Markdown, from the commands' own models."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

import domain
from domain.catalogue import COMMAND_TYPES
from domain.core.command import Command
from domain.core.errors import Malformed, suggestion
from infra.refusal_codes import refusal_codes

# By the folder of `domain` that holds them.
SUBJECTS = {
    "The house and its members": ("house", "editions"),
    "Sizing": ("sizing",),
    "Contributions and calls": ("contributions",),
    "A default": ("defaults",),
    "Client accounts and agents": ("accounts",),
    "Auctions": ("auctions",),
    "Loss distribution": ("distribution",),
    "Closure": ("closure",),
    "Recoveries": ("recoveries",),
    "Corrections and controls": ("corrections", "approvals", "slips"),
}

# Backstop fills these in, from a file or a credential.
FILLED_IN = {"days", "places", "read", "identity"}

# Pages of their own describe what these hold.
_NOT_OPENED = {"rulebook"}

_INTRODUCTION = """\
# Command reference

`backstop reference` writes this page from the code. [Commands](commands.md) has the forms of files
and values. `?` marks an optional field."""


def page() -> str:
    codes = sorted(refusal_codes(domain))
    parts = [_INTRODUCTION, f"Every command takes {_fields(Command, Command.model_fields)}."]
    for subject, folders in SUBJECTS.items():
        names = sorted(name for name, kind in COMMAND_TYPES.items() if _folder(kind) in folders)
        parts += [f"## {subject}", *map(entry, names)]
    parts += ["## Refusals", f"The message gives the cause. The codes are {_listed(codes)}."]
    return "\n\n".join(parts)


def entry(name: str) -> str:
    if name not in COMMAND_TYPES:
        raise Malformed(f"{name!r:.80} is not a type of command{suggestion(name, COMMAND_TYPES)}")
    kind = COMMAND_TYPES[name]
    own = [x for x in kind.model_fields if x not in Command.model_fields and x not in FILLED_IN]
    summary = " ".join((kind.__doc__ or "").split())
    return f"**`{name}`**: {summary}\n{_fields(kind, own)}"


def _folder(kind: type[Command]) -> str:
    return kind.__module__.split(".")[1]


def _fields(model: type[BaseModel], names: Iterable[str]) -> str:
    required_first = sorted(names, key=lambda name: not model.model_fields[name].is_required())
    return ", ".join(_field(name, model.model_fields[name]) for name in required_first)


def _field(name: str, field: FieldInfo) -> str:
    notes = [field.description.rstrip(".")] if field.description else []
    for kind in () if name in _NOT_OPENED else _kinds(field.annotation):
        if get_origin(kind) is Literal:
            notes.append(f"One of {_listed(get_args(kind))}")
        elif isinstance(kind, type) and issubclass(kind, BaseModel) and kind is not Command:
            notes.append(f"Each has {_fields(kind, kind.model_fields)}")
    if field.default is True or (isinstance(field.default, str) and field.default):
        notes.append(f"Default `{'true' if field.default is True else field.default}`")
    label = f"`{name}`" if field.is_required() else f"`{name}?`"
    return f"{label} ({'. '.join(notes)})" if notes else label


def _kinds(annotation: Any) -> Iterator[Any]:
    """A type, and those that it is made of."""
    yield annotation
    for each in get_args(annotation):
        yield from _kinds(each)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
