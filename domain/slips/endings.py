"""Steps that end something for good, taken too soon or with something left out."""

from domain.closure.close_service import CloseService
from domain.core.money import readable
from domain.defaults.notice import CompleteDefaultManagement
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.fund.state import DefaultFund
from domain.slips.checks import before


@before(CompleteDefaultManagement)
def _completion(command: CompleteDefaultManagement, books: Books) -> None:
    default = books.peek(DefaultEvent, command.default)
    if uncovered := sum(loss.outstanding for loss in default.open_losses(command.fund)):
        message = f"{readable(uncovered)} of the loss in {command.fund} is not yet met"
        books.warn("loss_uncovered", f"{message}, and no unfunded call can follow completion")
    elif default.noticed_at == books.at and not (default.losses or default.accounts):
        message = f"{command.default} is completed at its notice, with no cover and no loss"
        advice = f"{default.member} stays a Defaulter unless the notice is voided with `correct`"
        books.warn("empty_default", f"{message}; {advice}")


@before(CloseService)
def _final_account(command: CloseService, books: Books) -> None:
    fund = books.peek(DefaultFund, command.fund)
    # The contracts net to the loss that is left. If those listed do, the others have none.
    defaults = (books.peek(DefaultEvent, name) for name in fund.defaults)
    uncovered = sum(loss.outstanding for x in defaults for loss in x.open_losses(command.fund))
    if not command.accounts or sum(x.close_out for x in command.accounts) == uncovered:
        return
    members = {
        member
        for contributions in fund.services.values()
        for member, contribution in contributions.items()
        if contribution.determined and not contribution.has_left(books.today)
    }
    if missing := sorted(members - fund.defaulters - {x.member for x in command.accounts}):
        names = ", ".join(missing[:10]) + (" and others" if missing[10:] else "")
        advice = "give an account of zero to a member with no contracts or margin"
        books.warn("member_left_out", f"`accounts` leaves out {names}; {advice}")
