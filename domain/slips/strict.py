"""Strict mode, in which a warning must be confirmed."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.warning import CommandWarning
from domain.model.books import Books
from domain.model.controls import Controls, StrictSet


class SetStrict(Command):
    """Refuse any command that draws a warning, unless its `confirm` lists the code."""

    type: Literal["set_strict"]
    required: bool = Field(description="Whether warnings must be confirmed")

    def decide(self, books: Books) -> None:
        books.emit(books.get(Controls), StrictSet(required=self.required))


def require_confirmation(confirmed: Sequence[str], warnings: Sequence[CommandWarning]) -> None:
    if unconfirmed := [each for each in warnings if each.code not in confirmed]:
        causes = "; ".join(each.message for each in unconfirmed)
        codes = ", ".join(dict.fromkeys(each.code for each in warnings))
        message = f"{causes}. If that is meant, add `confirm: [{codes}]`"
        raise Refusal("confirmation_required", message)
