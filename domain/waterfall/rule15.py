"""Rule 15: the order in which a loss is reduced or borne, and the commands that follow it."""

from collections.abc import Callable
from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.values import Id
from domain.distribution.resources import apply_loss_distribution, apply_voluntary_payments
from domain.model.books import Books
from domain.model.default.attribution import LossesAttributed
from domain.waterfall.agents_pay import (
    apply_agent_buffers,
    require_agents_paid,
    set_off_agent_resources,
)
from domain.waterfall.auction_losses import enforce_indemnities, require_auctions_complete
from domain.waterfall.certificates import (
    certify_default_loss,
    require_certificate,
    require_certified_losses,
)
from domain.waterfall.clearing_house import bear_the_tail, claim_insurance, pay_capped_amount
from domain.waterfall.defaulter_pays import apply_margin_cover, set_off_contributions
from domain.waterfall.indemnities import first_defaulters
from domain.waterfall.pooled import share_pooled_fund
from domain.waterfall.waterfall import Waterfall

Step = Literal["certify", "attribute"]


def rule_15() -> list[tuple[Step, Callable[[Waterfall], None]]]:
    """The stages in order, each with the command that takes it."""
    return [
        ("certify", require_auctions_complete),  # the older annexes
        ("certify", apply_margin_cover),  # 15(a)
        ("certify", apply_agent_buffers),  # 15(a)(iii)
        ("certify", certify_default_loss),  # 16(b)
        ("certify", set_off_contributions),  # 15(b)
        ("certify", set_off_agent_resources),  # 15(c)
        ("attribute", require_auctions_complete),
        ("attribute", require_certified_losses),  # 16(b)
        ("attribute", require_agents_paid),  # 19(b)
        ("attribute", pay_capped_amount),  # 15(d)
        ("attribute", require_certificate),  # 19(b)
        ("attribute", claim_insurance),  # 15(f), which 15(e) puts first when it is available
        ("attribute", share_pooled_fund),  # where a fund's services share as one
        ("attribute", enforce_indemnities),  # 15(e) and (g), funded and then unfunded
        ("attribute", apply_voluntary_payments),  # 15(h)
        ("attribute", apply_loss_distribution),  # 15(i)
        ("attribute", bear_the_tail),  # where the rest falls on the clearing house
    ]


def take(step: Step, waterfall: Waterfall) -> None:
    for its_step, stage in rule_15():
        if its_step == step:
            stage(waterfall)


class CertifyDefaultLoss(Command):
    """Apply Margin Cover, certify the Default Loss and set off the Defaulter's contributions."""

    type: Literal["certify_default_loss"]
    default: Id

    def decide(self, books: Books) -> None:
        take("certify", Waterfall(books, books.default(self.default)))


class AttributeLosses(Command):
    """Apply the Capped Amount, insurance and the members' contributions, as far as they go."""

    type: Literal["attribute_losses"]
    default: Id
    first_defaulters: tuple[Id, ...] = Field(
        (), max_length=100, description="Earlier Defaulters whose leftovers are used (Rule 22)"
    )

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        waterfall = Waterfall(
            books, default, first_defaulters(books, default, self.first_defaulters)
        )
        take("attribute", waterfall)
        event = LossesAttributed(
            default=self.default,
            uncovered={
                fund: sum(loss.outstanding for loss in default.open_losses(fund))
                for fund in default.funds
            },
            rule=waterfall.rulebook.rules.indemnity,
        )
        books.emit(default, event)
