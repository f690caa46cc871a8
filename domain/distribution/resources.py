"""A fund's Available Resources, and the two stages of Rule 15 that come after them."""

from collections.abc import Iterable, Sequence

from domain.core import ledger
from domain.core.ledger import HOUSE_ACCOUNT, LAYERS, POTS, Layer
from domain.model.books import Books
from domain.model.default.state import Application, DefaultEvent, Loss, Source
from domain.model.distribution.state import LossDistribution, Period, pool
from domain.model.sponsorship import agent_resources
from domain.model.voluntary import VoluntaryPayments
from domain.waterfall.clearing_house import capped_amount_left
from domain.waterfall.indemnities import available
from domain.waterfall.waterfall import Waterfall

# Rules 15(a) to 15(h).
AVAILABLE_RESOURCES = LAYERS[: LAYERS.index("loss_distribution")]


def uncovered(default: DefaultEvent, fund: str) -> int:
    return sum(loss.outstanding for loss in default.open_losses(fund))


def total_available_resources(books: Books, defaults: Sequence[DefaultEvent], fund: str) -> int:
    """TAR: all that Rules 15(a) to 15(h) give these defaults, whether or not it is yet applied."""
    used = sum(default.applied(fund, *AVAILABLE_RESOURCES) for default in defaults)
    return used + unused_resources(books, defaults, fund)


def unused_resources(books: Books, defaults: Sequence[DefaultEvent], fund: str) -> int:
    voluntary = sum(voluntary_held(books, default, fund) for default in defaults)
    return voluntary + _before_voluntary([Waterfall(books, each) for each in defaults], fund)


def _before_voluntary(waterfalls: Sequence[Waterfall], name: str, only: Loss | None = None) -> int:
    """What Rules 15(a) to 15(g) still hold for some defaults' losses in a fund, or for one loss."""
    fund = waterfalls[0].fund(name)
    total = capped_amount_left(waterfalls[0], name)
    # Each default may have all of a contribution, but it can be spent only once.
    contributions: dict[str, int] = {}
    for waterfall in waterfalls:
        default, rules = waterfall.default, waterfall.rulebook.fund(name)
        total += default.cover(name, HOUSE_ACCOUNT)
        total += sum(
            fund.held(service, default.member, pot) for service in fund.services for pot in POTS
        )
        total += max(
            0, default.insurance_claimable.get(name, 0) - default.applied(name, "insurance")
        )
        for service in rules.services:
            total += sum(agent_resources(waterfall.books, default, service).values())
        losses = [only] if only else [loss for loss in default.losses if loss.fund == name]
        kinds = {loss.kind for loss in losses} or {"market"}
        its_own = {
            ledger.contribution(name, tranche.service, member, tranche.pot): amount
            for kind in kinds
            for tranche in rules.tranches(kind, fund.standing(default.member))
            for member, amount in available(waterfall, fund, tranche).items()
        }
        for account, amount in its_own.items():
            in_all = contributions.get(account, 0) + amount
            contributions[account] = min(fund.balance(account), in_all)
    return total + sum(contributions.values())


def voluntary_held(books: Books, default: DefaultEvent, fund: str) -> int:
    paid = books.get(VoluntaryPayments, default.name, fund).paid
    return sum(paid.values()) - default.applied(fund, "voluntary")


def distribution_held(books: Books, period: Period, fund: str) -> int:
    used = sum(books.default(name).applied(fund, "loss_distribution") for name in period.defaults)
    return sum(period.paid.values()) - used


def apply_voluntary_payments(waterfall: Waterfall) -> None:
    for fund in waterfall.default.funds:
        _apply_voluntary(waterfall, fund, waterfall.default.open_losses(fund))


def apply_loss_distribution(waterfall: Waterfall) -> None:
    for fund in waterfall.default.funds:
        _apply_distribution(waterfall, fund, waterfall.default.open_losses(fund))


def apply_if_last(books: Books, default: DefaultEvent, fund: str) -> None:
    """Apply what members have just paid to each loss for which every earlier stage is spent.

    Any other loss waits for `attribute_losses`, so that no stage is taken out of its turn.
    """
    waterfall = Waterfall(books, default)
    ready = [
        loss
        for loss in default.open_losses(fund)
        if default.certificate_stands
        and loss.certified
        and not default.cover(fund, loss.account)
        and not _before_voluntary([waterfall], fund, loss)
    ]
    _apply_voluntary(waterfall, fund, ready)
    _apply_distribution(waterfall, fund, ready)


def _apply_voluntary(waterfall: Waterfall, fund: str, losses: Sequence[Loss]) -> None:
    books, default = waterfall.books, waterfall.default
    if losses and (held := voluntary_held(books, default, fund)):
        cited = waterfall.rulebook.closure[fund].voluntary_days
        account = pool(default.name, fund, "voluntary")
        draw_on(waterfall, losses, "voluntary", account, held, cited.rule if cited else None)


def _apply_distribution(waterfall: Waterfall, fund: str, losses: Sequence[Loss]) -> None:
    books = waterfall.books
    if losses and (period := books.peek(LossDistribution, fund).period(waterfall.default.name)):
        first = books.default(period.defaults[0])
        rule = books.rulebook_of(first).loss_distribution[fund].method.rule
        held = distribution_held(books, period, fund)
        draw_on(waterfall, losses, "loss_distribution", pool(first.name, fund), held, rule)


def draw_on(
    waterfall: Waterfall,
    losses: Iterable[Loss],
    layer: Layer,
    account: str,
    held: int,
    rule: str | None,
) -> int:
    """Meet losses in order from an account that holds `held`. Returns what is left of it."""
    default = waterfall.default
    for loss in losses:
        if amount := min(held, loss.outstanding):
            held -= amount
            currency = default.funds[loss.fund]
            source = Source(fund=loss.fund, account=account, currency=currency, amount=amount)
            target = ledger.applied(default.name, loss.fund, layer)
            waterfall.meet(
                loss,
                Application(layer=layer, rule=rule, amount=amount, source=source),
                ledger.move(amount, currency, account, target),
            )
    return held
