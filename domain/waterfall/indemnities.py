"""Stages 15(e) and 15(g): the other members' contributions, within Rules 21 and 22."""

from collections.abc import Iterable, Mapping

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import Posting
from domain.core.money import share_within
from domain.core.times import months_after
from domain.model.books import Books
from domain.model.default.state import Application, DefaultEvent, Loss
from domain.model.fund.call_book import CallBook
from domain.model.fund.indemnities import ContributionsApplied
from domain.model.fund.state import DefaultFund
from domain.rulebook.model import Tranche, unfunded_limit
from domain.waterfall.waterfall import Waterfall


def share_pro_rata(waterfall: Waterfall, loss: Loss) -> None:
    """Take a loss through its fund's tranches, each of which shares it pro rata."""
    fund, rules = waterfall.fund(loss.fund), waterfall.rulebook.fund(loss.fund)
    for tranche in rules.tranches(loss.kind, fund.standing(waterfall.default.member)):
        if loss.outstanding:
            limits = available(waterfall, fund, tranche)
            held = {member: fund.held(tranche.service, member, tranche.pot) for member in limits}
            draw(waterfall, loss, tranche, share_within(loss.outstanding, limits, held), held)


def available(waterfall: Waterfall, fund: DefaultFund, tranche: Tranche) -> dict[str, int]:
    """What each member of a tranche has paid in, as far as its Rule 21(a) limit still allows."""
    unfunded = waterfall.rulebook.service(tranche.service).unfunded
    indemnities = fund.defaults[waterfall.default.name].indemnities[tranche.service]
    amounts = {}
    for member in sorted((indemnities.keys() - fund.defaulters) | waterfall.first_defaulters):
        amount = fund.held(tranche.service, member, tranche.pot)
        if member not in waterfall.first_defaulters:
            each = indemnities[member]
            is_funded = tranche.pot == "funded"
            limit = each.funded_limit if is_funded else unfunded_limit(unfunded, each.determined)
            amount = min(amount, limit - each.borne.get(tranche.pot, 0))
        if amount > 0 and tranche.members in ("any", fund.standing(member)):
            amounts[member] = amount
    return amounts


def draw(
    waterfall: Waterfall,
    loss: Loss,
    tranche: Tranche,
    shares: Mapping[str, int],
    weights: Mapping[str, int],
    aip_amounts: Mapping[str, int] | None = None,
) -> None:
    """Take each member's share from its pot, and meet the loss with them."""
    if not shares:
        return
    fund, default = waterfall.fund(loss.fund), waterfall.default.name
    service, pot = tranche.service, tranche.pot
    book = CallBook(fund, waterfall.books.today)
    postings: list[Posting] = []
    for member, share in shares.items():
        postings += ledger.move(
            share,
            fund.currency,
            ledger.contribution(fund.name, service, member, pot),
            ledger.applied(default, loss.fund, pot, member, service),
        )
        book.repay_at_most(service, member, pot, fund.held(service, member, pot) - share)
    event = ContributionsApplied(
        fund=fund.name,
        default=default,
        loss=loss.number,
        service=service,
        pot=pot,
        currency=fund.currency,
        shares=dict(shares),
        weights=dict(weights),
        aip_amounts=dict(aip_amounts or {}),
        calls=book.calls,
        postings=(*postings, *book.postings),
        rule=tranche.rule,
    )
    waterfall.books.emit(fund, event)
    application = Application(
        layer=pot,
        rule=tranche.rule,
        amount=sum(shares.values()),
        service=service,
        shares=event.shares,
    )
    waterfall.meet(loss, application)


def first_defaulters(books: Books, default: DefaultEvent, members: Iterable[str]) -> frozenset[str]:
    """Check that Rule 22 lets these members' leftover contributions meet this default."""
    months = books.rulebook_of(default).first_defaulter_months
    for name in members:
        its_default = books.member(name).default
        if months is None or its_default in (None, default.name):
            message = f"{name} is not an earlier Defaulter whose contribution can be used"
            raise Refusal("not_a_first_defaulter", message, months.rule if months else None)
        first = books.default(str(its_default))
        last_day = months_after(first.noticed_on, months.value)
        if books.today > last_day:
            message = f"the contribution of {name} could be used only until {last_day}"
            raise Refusal("first_defaulter_period_over", message, months.rule)
        if first.open_losses():
            message = (
                f"{first.name} has losses of its own to meet; give certify_default_loss for it"
            )
            raise Refusal("loss_not_certified", message, months.rule)
    return frozenset(members)
