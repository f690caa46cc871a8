"""Money that is set aside for a layer which a fund's waterfall does not have."""

from domain.defaults.certificates import IssueRule19Certificate
from domain.house.capped_amount import SetCappedAmount
from domain.model.books import Books
from domain.model.clearing_house import ClearingHouse
from domain.model.default.state import DefaultEvent
from domain.rulebook.model import Rulebook
from domain.slips.checks import before


@before(SetCappedAmount)
def _capped_amount(command: SetCappedAmount, books: Books) -> None:
    for rulebook in books.peek(ClearingHouse).rulebooks[-1:]:
        if command.amount and not rulebook.shared_capped_amount:
            _doubt(books, rulebook, command.fund, "capped_amount", "; see set_pool")


@before(IssueRule19Certificate)
def _insurance(command: IssueRule19Certificate, books: Books) -> None:
    default = books.peek(DefaultEvent, command.default)
    for fund, amount in command.insurance.items():
        if amount and default.exists:
            _doubt(books, books.peek(ClearingHouse).rulebooks[default.adoption], fund, "insurance")


def _doubt(books: Books, rulebook: Rulebook, fund: str, layer: str, advice: str = "") -> None:
    rules = rulebook.funds.get(fund)
    if rules and rules.waterfall and layer not in rules.layers:
        message = f"the waterfall of {fund} has no layer {layer}, so this will meet no loss"
        books.warn("unused_layer", message + advice)
