"""Slips in an amount: a nought too many or too few, or a sum that is keyed twice."""

from fractions import Fraction

from domain.contributions.setting import SetContribution
from domain.core.money import readable
from domain.defaults.close_out import RecordLoss, RecordMarginCover
from domain.distribution.days import RecordCashFlows
from domain.house.capped_amount import SetCappedAmount
from domain.house.exchange_rates import SetFxRate
from domain.model.books import Books
from domain.model.default.state import DefaultEvent
from domain.model.exchange_rates import ExchangeRate
from domain.model.fund.state import DefaultFund
from domain.recoveries.recovery import RecordRecovery
from domain.slips.checks import before

# Under ten, since the figure that was meant may itself have moved a little.
TENFOLD = 8
# For a sum that is only compared with others of its sort, and not with its own last value.
HUNDREDFOLD = 80
# An inverted rate between two major currencies is further off than this.
RATE_MOVE = Fraction(3, 2)


def far_apart(one: int | Fraction, other: int | Fraction, factor: int | Fraction = TENFOLD) -> bool:
    """Nothing is far from zero, which is never a slip of scale."""
    one, other = max(one, -one), max(other, -other)
    return 0 < one * factor <= other or 0 < other * factor <= one


def _unusual(books: Books, amount: int, what: str, usual: int) -> None:
    message = f"{readable(amount)} is of another order of magnitude than {what} ({readable(usual)})"
    books.warn("unusual_amount", message)


@before(SetContribution)
def _contribution(command: SetContribution, books: Books) -> None:
    for fund in reversed(books.funds_so_far()):
        if command.service in fund.services:
            break
    else:
        return
    members, amount = fund.services[command.service], command.amount
    own = members.get(command.member)
    if own and own.determined:
        if far_apart(amount, own.determined):
            _unusual(books, amount, f"the last contribution of {command.member}", own.determined)
    elif len(others := [x.determined for x in members.values() if x.determined]) > 1:
        nearest = min(max(amount, min(others)), max(others))
        if far_apart(amount, nearest, HUNDREDFOLD):
            _unusual(books, amount, f"any other contribution in {command.service}", nearest)


@before(SetCappedAmount)
def _capped_amount(command: SetCappedAmount, books: Books) -> None:
    fund = books.peek(DefaultFund, command.fund)
    # After a default, what is left is no guide.
    if not fund.defaults and far_apart(command.amount, fund.capped_amount):
        _unusual(books, command.amount, "the present Capped Amount", fund.capped_amount)


@before(SetFxRate)
def _rate(command: SetFxRate, books: Books) -> None:
    last = books.peek(ExchangeRate, *sorted((command.base, command.quote))).last
    if last and far_apart(Fraction(command.rate), last.price_of(command.base), RATE_MOVE):
        message = f"one {command.base} would buy {command.rate} {command.quote}"
        was = f"one {last.base} last bought {last.rate} {last.quote}"
        books.warn("unusual_amount", f"{message}, where {was}")


def _scale(books: Books, default: DefaultEvent, fund: str) -> int:
    """The size of a default's affairs in a fund. Zero, if there is nothing to go by."""
    in_fund = books.peek(DefaultFund, fund).defaults.get(default.name)
    if in_fund is None or not in_fund.fund_amount:
        return 0
    return max(in_fund.fund_amount, default.loss(fund))


@before(RecordLoss, RecordMarginCover)
def _close_out(command: RecordLoss | RecordMarginCover, books: Books) -> None:
    default = books.peek(DefaultEvent, command.default)
    if (fund := default.services.get(command.service)) is None:
        return
    # Margin is often many times the fund, and a loss is first of all the margin's.
    is_loss = isinstance(command, RecordLoss)
    if scale := _scale(books, default, fund):
        scale = max(scale, default.cover(fund, command.account))
        if command.amount >= scale * (TENFOLD if is_loss else HUNDREDFOLD):
            _unusual(books, command.amount, "the fund, or the losses and cover so far", scale)


@before(RecordCashFlows)
def _flows(command: RecordCashFlows, books: Books) -> None:
    scale = _scale(books, books.peek(DefaultEvent, command.default), command.fund)
    largest = max((*(x.amount for x in command.flows), command.transfer_cost), key=abs)
    if scale and abs(largest) >= scale * TENFOLD:
        _unusual(books, largest, "the fund, or the default's loss", scale)


@before(RecordRecovery)
def _recovery(command: RecordRecovery, books: Books) -> None:
    loss = books.peek(DefaultEvent, command.default).loss(command.fund) if command.fund else 0
    if command.amount > loss and far_apart(command.amount, loss, 2):
        message = f"{readable(command.amount)} is far more than the whole loss ({readable(loss)})"
        books.warn("unusual_amount", message)
