"""What must be so before anyone but the Defaulter pays: certificates, and finished auctions."""

from collections.abc import Collection

from domain.core.errors import Refusal
from domain.core.ledger import DEFAULTERS_SIDE, POTS
from domain.model.auctions.state import DefaultManagement
from domain.model.books import Books
from domain.model.default.certificates import DefaultLoss, DefaultLossCertified
from domain.model.default.state import DefaultEvent, Loss
from domain.rulebook.auctions import applies
from domain.waterfall.difference import Difference
from domain.waterfall.facts import Gate
from domain.waterfall.gather import reach_of
from domain.waterfall.true_up import plan, post


def certify(books: Books, default: DefaultEvent) -> None:
    """Apply the Defaulter's side, which takes the place of whatever has paid in its stead."""
    _require_auctions_complete(books, default)
    _post_with_certificate(
        plan(
            books, default, Gate.DEFAULT_LOSS, amounts={x.number: x.amount for x in default.losses}
        ),
        default,
    )


def attribute(books: Books, default: DefaultEvent, first_defaulters: Collection[str] = ()) -> None:
    """Apply every resource that is held, as far as the certificates allow."""
    _require_auctions_complete(books, default)
    others_have_paid = any(
        amount and layer not in DEFAULTERS_SIDE
        for met in default.met.values()
        for layer, amount in met.items()
    )
    require_certified_losses(books, default, own_resources_too=not others_have_paid)
    difference = plan(books, default, reach_of(default, attributing=True), first_defaulters)
    if difference.uncovered and not default.certificate_stands:
        raise _certificate_required(books, default)
    sheet = difference.sheets[0][1]
    unsold = [x for x in default.losses if sheet.open[x.number] and _unsold(books, default, x)]
    if unsold and not any(map(difference.changes, POTS)) and not sheet.open_losses():
        raise _auctions_incomplete(books, default, unsold[0])
    put_right(difference, default)


def put_right(difference: Difference, default: DefaultEvent) -> None:
    """Post a difference. If it changes the cover, the Default Loss is certified afresh."""
    if difference.changes("margin_cover") and all(loss.certified for loss in default.losses):
        _post_with_certificate(difference, default)
    else:
        post(difference)


def _post_with_certificate(difference: Difference, default: DefaultEvent) -> None:
    """Rule 16(b) certifies what is left after the cover, and before any contribution."""
    books = difference.books
    difference.take_back()
    difference.pay(lambda key: key.name == "margin_cover")
    funds = {}
    for fund, currency in default.funds.items():
        loss, cover = default.loss(fund), default.applied(fund, "margin_cover")
        funds[fund] = DefaultLoss(
            currency=currency, loss=loss, margin_cover=cover, default_loss=loss - cover
        )
    rule = books.rulebook_of(default).rules.default_loss
    books.emit(default, DefaultLossCertified(default=default.name, funds=funds, rule=rule))
    post(difference)


def require_certified_losses(
    books: Books, default: DefaultEvent, *, own_resources_too: bool = True
) -> None:
    """Nobody else pays while a loss is uncertified, or the Defaulter's side can still meet it."""
    if any(loss.amount and not loss.certified for loss in default.losses):
        raise not_certified(books, default, "has a loss that is not yet certified")
    uncovered = sum(map(default.uncovered, default.funds))
    if own_resources_too and uncovered:
        difference = plan(books, default, Gate.DEFAULT_LOSS)
        if difference.uncovered < uncovered and any(map(difference.changes, DEFAULTERS_SIDE)):
            is_agents = difference.changes("agent_resource")
            whose = "its agents" if is_agents else "the Defaulter"
            raise not_certified(
                books, default, f"has resources of {whose} that are not yet applied"
            )


def not_certified(books: Books, default: DefaultEvent, cause: str) -> Refusal:
    message = f"{default.name} {cause}; give certify_default_loss first"
    return Refusal("loss_not_certified", message, books.rulebook_of(default).rules.default_loss)


def require_certificate(books: Books, default: DefaultEvent) -> None:
    if default.open_losses() and not default.certificate_stands:
        raise _certificate_required(books, default)


def _certificate_required(books: Books, default: DefaultEvent) -> Refusal:
    rulebook = books.rulebook_of(default)
    rule, has_tiers = rulebook.rules.certificate, any(x.waterfall for x in rulebook.funds.values())
    ahead = "the money that stands ahead of the members'" if has_tiers else "the Capped Amount"
    return Refusal(
        "certificate_required",
        f"the loss in {default.name} goes beyond {ahead}, which needs a Rule {rule} "
        "Certificate issued since it was certified; give issue_rule19_certificate first",
        rule,
    )


def _require_auctions_complete(books: Books, default: DefaultEvent) -> None:
    """Where each pool's loss depends on all the auctions, not even the cover is applied sooner."""
    auctions = books.rulebook_of(default).auctions
    for loss in default.open_losses():
        if loss.is_auctioned and auctions[loss.fund].pools and _unsold(books, default, loss):
            raise _auctions_incomplete(books, default, loss)


def _unsold(books: Books, default: DefaultEvent, loss: Loss) -> list[str]:
    if loss.is_auctioned and applies(
        books.rulebook_of(default).auctions[loss.fund].attributed_together
    ):
        return books.get(DefaultManagement, default.name).held(loss.fund)
    return []


def _auctions_incomplete(books: Books, default: DefaultEvent, loss: Loss) -> Refusal:
    together = books.rulebook_of(default).auctions[loss.fund].attributed_together
    return Refusal(
        "auctions_incomplete",
        f"the Auction Losses in {loss.fund} are attributed once every portfolio is sold; give "
        f"close_auction or withdraw_portfolio for {', '.join(_unsold(books, default, loss))} first",
        together.rule if together else None,
    )
