"""What commands about one default in one fund have in common."""

from domain.core.command import Command
from domain.core.values import Id
from domain.model.books import Books
from domain.model.default.state import DefaultEvent


class InFund(Command):
    """A command about one default in one fund."""

    default: Id
    fund: Id

    def its_default(self, books: Books) -> DefaultEvent:
        default = books.default(self.default)
        books.rulebook_of(default).fund(self.fund)
        default.require_fund(self.fund)
        return default
