"""The one command that puts any other right."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from domain.approvals.proposals import SignedCommand
from domain.core.command import Command
from domain.core.times import LocalTime
from domain.core.values import Text
from domain.corrections.draft import Draft, Given
from domain.corrections.restatement import restate
from domain.model.books import Books

MAX_AMENDMENTS = 10_000


def _inner(data: object) -> Given:
    # The parser knows every command, this one included, so it cannot be imported any sooner.
    from domain.parsing import Invalid, parse_command

    before = None
    if isinstance(data, dict):
        before = data.get("before")
        data = {name: value for name, value in data.items() if name != "before"}
        if _is_correction(data) and any(map(_is_correction, _inside(data))):
            raise ValueError("corrections go only two deep; void the older ones instead")
    if not isinstance(before, str | int | None):
        raise ValueError("`before` must be the id of a command")
    try:
        command = data if isinstance(data, Command) else parse_command(data)
    except Invalid as invalid:
        raise ValueError(str(invalid)) from None
    if isinstance(command, SignedCommand):
        raise ValueError(f"{command.type} cannot be put into the past; give the step itself")
    if command.confirm or command.expected_figures:
        raise ValueError("give `confirm` and `expected_figures` to the correction itself")
    return Given(command, None if before is None else str(before))


def _is_correction(data: object) -> bool:
    return isinstance(data, dict) and data.get("type") == "correct"


def _inside(data: dict[str, Any]) -> Iterator[object]:
    replace, insert = data.get("replace"), data.get("insert")
    yield from replace.values() if isinstance(replace, dict) else ()
    yield from insert if isinstance(insert, list) else ()


def with_each_given(data: Any, change: Callable[[Any], Any], depth: int = 2) -> Any:
    """Change a command as it was typed or, for a correction, each command that it holds."""
    if not (depth and _is_correction(data)):
        return change(data)
    changed, inner = dict(data), partial(with_each_given, change=change, depth=depth - 1)
    if isinstance(replace := data.get("replace"), dict):
        changed["replace"] = {id: inner(each) for id, each in replace.items()}
    if isinstance(insert := data.get("insert"), list):
        changed["insert"] = list(map(inner, insert))
    return changed


def _written(given: Given) -> dict[str, Any]:
    more = {"id": given.command.id, "before": given.before}
    return given.command.content() | {name: value for name, value in more.items() if value}


Inner = Annotated[
    Given,
    PlainValidator(_inner),
    PlainSerializer(_written, return_type=dict[str, Any]),
    WithJsonSchema(
        {"type": "object", "description": "Any other command. `before` names one to precede."}
    ),
]


class Correct(Command):
    """Void, replace or insert earlier commands. Cash that has moved stays moved."""

    reads_log: ClassVar[bool] = True

    type: Literal["correct"]
    reason: Text
    void: tuple[Text, ...] = Field(
        (), max_length=MAX_AMENDMENTS, description="The ids of accepted commands"
    )
    replace: dict[Text, Inner] = Field(
        {},
        max_length=MAX_AMENDMENTS,
        description="By id. Each keeps its place and time, unless it has an `at`.",
    )
    insert: tuple[Inner, ...] = Field(
        (), max_length=MAX_AMENDMENTS, description="Facts that were learnt late, each with its `at`"
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        for fault in self._faults():
            raise ValueError(fault)
        return self

    def _faults(self) -> Iterator[str]:
        if not (self.void or self.replace or self.insert):
            yield "give at least one of `void`, `replace` and `insert`"
        seen: set[str] = set()
        inserted = [each.command for each in self.insert]
        for id in (*self.void, *self.replace, *(each.id for each in inserted if each.id)):
            if id in seen:
                yield f"{id} is named twice"
            if id == self.id:
                yield f"{id} is the id of the correction itself"
            seen.add(id)
        for id, given in self.replace.items():
            if given.command.id not in (None, id):
                yield f"the replacement of {id} keeps that id, and cannot be {given.command.id}"
        for number, command in enumerate(inserted, 1):
            if isinstance(command, Correct):
                yield "a correction cannot be inserted"
            if command.at is None:
                yield f"insert[{number}] needs `at`, the time at which it happened"

    def placed(self, local: LocalTime) -> Self:
        def its(given: Given) -> Given:
            return Given(given.command.placed(local), given.before)

        replace = {id: its(each) for id, each in self.replace.items()}
        inner = {"replace": replace, "insert": tuple(map(its, self.insert))}
        return super().placed(local).model_copy(update=inner)

    def conditions(self) -> tuple[Any, ...]:
        inner = (*self.replace.values(), *self.insert)
        return *super().conditions(), [each.command.conditions() for each in inner]

    def decide(self, books: Books) -> None:
        draft = Draft(books)
        self._amend(draft)
        restate(draft, books, self.reason, self.by)

    def _amend(self, draft: Draft) -> None:
        # To replace a correction is to take it back, and then to make the new one.
        afresh = {id: x.command for id, x in self.replace.items() if isinstance(x.command, Correct)}
        draft.void(self.void, afresh.keys())
        for id, correction in afresh.items():
            with draft.rewording(id, correction):
                correction._amend(draft)
        draft.replace({id: each for id, each in self.replace.items() if id not in afresh})
        for given in self.insert:
            draft.insert(given)
