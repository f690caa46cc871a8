"""What comes after the contributions: stages 15(h) and 15(i), a closure, and the house's tail."""

from collections.abc import Sequence

from domain.model.books import Books
from domain.model.closure import ServiceClosure
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import LossDistribution, Period, pool
from domain.model.house_layers import TailLimits
from domain.model.voluntary import VoluntaryPayments
from domain.waterfall.facts import Gate, Holding
from domain.waterfall.layers.layer import Layer


class _Raised(Layer):
    """Money that members have paid into an account, where it waits for a loss."""

    def _hold(self, default: DefaultEvent, fund: str, account: str, held: int) -> None:
        self.holdings = [
            Holding(
                self.name,
                Payer(self.name, fund),
                fund,
                default.funds[fund],
                Gate.CERTIFICATE,
                stock=account,
                held=held,
                account=account,
            )
        ]


class Voluntary(_Raised):
    name = "voluntary"
    label = "voluntary payments"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        rules = books.rulebook_of(default).closure.get(fund)
        self.rule = rules.voluntary_days.rule if rules and rules.voluntary_days else None
        account = pool(default.name, fund, self.name)
        self._hold(default, fund, account, voluntary_held(books, default, fund))


def voluntary_held(books: Books, default: DefaultEvent, fund: str) -> int:
    paid = books.peek(VoluntaryPayments, default.name, fund).paid
    return sum(paid.values()) - default.applied(fund, "voluntary")


class Distribution(_Raised):
    name = "loss_distribution"
    label = "haircuts and charges"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        self.rule, self.holdings = None, []
        if period := books.peek(LossDistribution, fund).period(default.name):
            first = books.peek(DefaultEvent, period.defaults[0])
            self.rule = books.rulebook_of(first).loss_distribution[fund].method.rule
            self._hold(
                default, fund, pool(first.name, fund), distribution_held(books, period, fund)
            )

    def spare(self) -> Sequence[Holding]:
        return ()


def distribution_held(books: Books, period: Period, fund: str) -> int:
    defaults = (books.peek(DefaultEvent, name) for name in period.defaults)
    return sum(period.paid.values()) - sum(x.applied(fund, "loss_distribution") for x in defaults)


class Closure(_Raised):
    """The members' shares of a closed fund's shortfall, which grow and shrink with it (F11(f))."""

    name = "closure"
    label = "the closure's cuts"

    def __init__(self, books: Books, default: DefaultEvent, fund: str) -> None:
        closure = books.peek(ServiceClosure, fund)
        self.rule, self.holdings, self._spared = closure.rule, [], 0
        if default.name in closure.defaults:
            room = closure.room()
            held = closure_held(books, closure) + (default.loss(fund) if room is None else room)
            self._hold(default, fund, pool(closure.default, fund, self.name), held)
            if closure.spared is not None:
                self._spared = closure.spared.get(default.name, 0)
            elif room != 0:
                self._spared = default.uncovered(fund)

    def wanted(self, owed: int) -> int:
        return max(0, owed - self._spared)

    def spare(self) -> Sequence[Holding]:
        return ()


def closure_held(books: Books, closure: ServiceClosure) -> int:
    defaults = (books.peek(DefaultEvent, name) for name in closure.defaults)
    return closure.raised - sum(each.applied(closure.name, "closure") for each in defaults)


class Tail(Layer):
    """The clearing house bears whatever is left, as far as it says that it can."""

    name = "clearing_house"
    label = "the clearing house"

    def __init__(self, books: Books, default: DefaultEvent, fund: str, rule: str) -> None:
        self.rule = rule
        limit = books.peek(TailLimits, default.name).by_fund.get(fund, default.loss(fund))
        payer, currency = Payer(self.name, fund), default.funds[fund]
        self.holdings = [Holding(self.name, payer, fund, currency, Gate.CERTIFICATE, limit)]

    def spare(self) -> Sequence[Holding]:
        return ()
