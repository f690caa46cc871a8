"""Undoing what met a loss: the money goes back to where it came from, and the loss reopens."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from domain.core import ledger
from domain.core.errors import Inconsistent
from domain.core.ledger import HOUSE_ACCOUNT, LAYERS, Layer, Posting, Pot, parts_of
from domain.core.money import round_half_up, share_within
from domain.model.default.attribution import LossReopened
from domain.model.default.state import Application, DefaultEvent, Loss, Source
from domain.model.fund.call_book import CallBook
from domain.model.fund.indemnities import ContributionsRestored
from domain.model.fund.resources import ResourceRestored
from domain.model.fund.state import DefaultFund
from domain.waterfall.waterfall import Waterfall

# The layer, and then a place within it.
Rank = tuple[int, int]
CLIENTS_COVER, OWN_FUND, OTHER_FUND, AGENT_BUFFER = range(4)


def rank(loss: Loss, application: Application) -> Rank:
    """A payment's place in the order of recourse. The higher, the sooner it is undone."""
    layer, source = LAYERS.index(application.layer), application.source
    if application.layer == "margin_cover" and (account := cover_of(application)) != HOUSE_ACCOUNT:
        return layer, CLIENTS_COVER if account else AGENT_BUFFER
    return layer, OTHER_FUND if source and source.fund != loss.fund else OWN_FUND


def cover_of(application: Application) -> str | None:
    """Which of the Defaulter's accounts a payment was the Margin Cover of."""
    match parts_of(application.source.account) if application.source else None:
        case [DefaultEvent.kind, _, _, "cover", account]:
            return account
    return None


def last_first(losses: Iterable[Loss]) -> list[tuple[Loss, Application]]:
    """What has met some losses, in the reverse of the order of recourse."""
    met = [(loss, each) for loss in losses for each in loss.met_by]
    return sorted(met, key=lambda pair: rank(*pair))[::-1]


def reverse_in_turn(
    waterfall: Waterfall, met: Iterable[tuple[Loss, Application]], amount: int, rule: str | None
) -> list[tuple[Loss, Application]]:
    """Undo payments in the order given, up to `amount` in all. Returns the parts undone."""
    undone = []
    for loss, application in met:
        if (part := min(amount, application.amount)) > 0:
            amount -= part
            undone.append((loss, reverse(waterfall, loss, application, part, rule)))
    return undone


def reverse_layer(
    waterfall: Waterfall, fund: str, layer: Layer, amount: int, rule: str | None
) -> None:
    met = last_first(loss for loss in waterfall.default.losses if loss.fund == fund)
    reverse_in_turn(waterfall, (pair for pair in met if pair[1].layer == layer), amount, rule)


def reverse(
    waterfall: Waterfall,
    loss: Loss,
    application: Application,
    part: int | Mapping[str, int],
    rule: str | None,
) -> Application:
    """Undo part of one of `loss.met_by`: an amount, pro rata, or given members' shares."""
    default = waterfall.default
    place = next(at for at, each in enumerate(loss.met_by) if each is application)
    undone = _part_of(application, part)
    postings: tuple[Posting, ...] = ()
    if undone.layer == "funded" or undone.layer == "unfunded":
        _restore_contributions(waterfall, loss, undone, undone.layer, rule)
    else:
        postings = _restore_resource(waterfall, loss, undone, rule)
    event = LossReopened(
        default=default.name,
        fund=loss.fund,
        currency=default.funds[loss.fund],
        loss=loss.number,
        place=place,
        application=undone,
        outstanding=loss.outstanding + undone.amount,
        postings=postings,
        rule=rule,
    )
    waterfall.books.emit(default, event)
    return undone


def _part_of(whole: Application, part: int | Mapping[str, int]) -> Application:
    if isinstance(part, int):
        amount, shares = part, share_within(part, whole.shares)
    else:
        amount, shares = sum(part.values()), {name: x for name, x in sorted(part.items()) if x}
        if not all((0 < share <= whole.shares[member] for member, share in shares.items())):
            raise Inconsistent("a share is out of bounds")
    if not (0 < amount <= whole.amount):
        raise Inconsistent("a share is out of bounds")
    source = whole.source
    if source:
        given = round_half_up(Fraction(source.amount * amount, whole.amount))
        source = source.model_copy(update={"amount": given})
    return whole.model_copy(update={"amount": amount, "shares": shares, "source": source})


def _restore_contributions(
    waterfall: Waterfall, loss: Loss, undone: Application, pot: Pot, rule: str | None
) -> None:
    books, default, service = waterfall.books, waterfall.default.name, str(undone.service)
    fund = waterfall.fund(loss.fund)
    book = CallBook(fund, books.today)
    postings: list[Posting] = []
    for member, share in undone.shares.items():
        postings += ledger.move(
            share,
            fund.currency,
            ledger.applied(default, loss.fund, pot, member, service),
            ledger.contribution(fund.name, service, member, pot),
        )
        contribution = fund.services[service][member]
        # A later determination has already called for what was applied before it.
        missing = contribution.applied - contribution.applied_before if pot == "funded" else share
        spare = share if contribution.has_left(books.today) else max(0, share - missing)
        if member not in fund.defaulters:
            book.make(
                service, member, -spare, pot=pot, reason="restored", rule=rule, default=default
            )
    event = ContributionsRestored(
        fund=fund.name,
        default=default,
        loss=loss.number,
        service=service,
        pot=pot,
        currency=fund.currency,
        shares=undone.shares,
        calls=book.calls,
        postings=(*postings, *book.postings),
        rule=rule,
    )
    books.emit(fund, event)


def _restore_resource(
    waterfall: Waterfall, loss: Loss, undone: Application, rule: str | None
) -> tuple[Posting, ...]:
    """Let the fund that holds a resource post its return. Returns what is left for the default."""
    default = waterfall.default
    currency = default.funds[loss.fund]
    source = undone.source or _own_source(loss.fund, currency, undone)
    applied = ledger.applied(default.name, loss.fund, undone.layer)
    postings = ledger.exchange(
        undone.amount, currency, applied, source.amount, source.currency, source.account
    )
    owner, name, *_ = parts_of(source.account)
    if owner != DefaultFund.kind:
        return postings
    event = ResourceRestored(
        fund=name,
        default=default.name,
        loss=loss.number,
        layer=undone.layer,
        currency=source.currency,
        amount=source.amount,
        postings=postings,
        rule=rule,
    )
    waterfall.books.emit(waterfall.fund(name), event)
    return ()


def _own_source(fund: str, currency: str, undone: Application) -> Source:
    account = {
        "capped_amount": ledger.capped_amount(fund),
        "insurance": ledger.outside(currency, "insurer"),
        "clearing_house": ledger.outside(currency, "house"),
    }[undone.layer]
    return Source(fund=fund, account=account, currency=currency, amount=undone.amount)
