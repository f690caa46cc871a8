"""The certificate of the Default Loss (Rule 16(b)) and the Rule 19 Certificate."""

from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.values import Amount, Id
from domain.model.books import Books
from domain.model.default.certificates import (
    CertifiedSums,
    DefaultLoss,
    DefaultLossCertified,
    Rule19CertificateIssued,
)
from domain.model.default.state import DefaultEvent
from domain.waterfall.defaulter_pays import has_resources_for_a_loss
from domain.waterfall.waterfall import Waterfall


def certify_default_loss(waterfall: Waterfall) -> None:
    default = waterfall.default
    funds = {}
    for fund, currency in default.funds.items():
        loss, cover = default.loss(fund), default.applied(fund, "margin_cover")
        funds[fund] = DefaultLoss(
            currency=currency, loss=loss, margin_cover=cover, default_loss=loss - cover
        )
    rule = waterfall.rulebook.rules.default_loss
    waterfall.books.emit(
        default, DefaultLossCertified(default=default.name, funds=funds, rule=rule)
    )


def require_certified_losses(waterfall: Waterfall) -> None:
    """Nobody else pays while a loss is uncertified, or the Defaulter can still meet it."""
    if any(loss.amount and not loss.certified for loss in waterfall.default.losses):
        raise _not_certified(waterfall, "has a loss that is not yet certified")
    if has_resources_for_a_loss(waterfall):
        raise _not_certified(waterfall, "has resources of the Defaulter that are not yet applied")


def _not_certified(waterfall: Waterfall, cause: str) -> Refusal:
    message = f"{waterfall.default.name} {cause}; give certify_default_loss first"
    return Refusal("loss_not_certified", message, waterfall.rulebook.rules.default_loss)


def require_certificate(waterfall: Waterfall) -> None:
    default = waterfall.default
    if default.open_losses() and not default.certificate_stands:
        rule = waterfall.rulebook.rules.certificate
        raise Refusal(
            "certificate_required",
            f"the loss in {default.name} goes beyond the Capped Amount, which needs a Rule {rule} "
            "Certificate issued since it was certified; give issue_rule19_certificate first",
            rule,
        )


class IssueRule19Certificate(Command):
    """Certify the net sums, which opens the way to the other members' contributions."""

    type: Literal["issue_rule19_certificate"]
    default: Id
    insurance: dict[Id, Amount] = Field(
        default_factory=dict,
        description="All that may be claimed for each fund. One left out keeps its last figure.",
    )

    def decide(self, books: Books) -> None:
        default = books.default(self.default)
        waterfall = Waterfall(books, default)
        if not default.certified:
            raise _not_certified(waterfall, "has no certified Default Loss")
        require_certified_losses(waterfall)
        for fund, claimable in self.insurance.items():
            _check_insurance(waterfall, fund, claimable)
        policies = dict(sorted((default.insurance_claimable | self.insurance).items()))
        event = Rule19CertificateIssued(
            default=self.default,
            funds={fund: _sums(default, fund, policies.get(fund, 0)) for fund in default.funds},
            policies=policies,
            rule=waterfall.rulebook.rules.certificate,
        )
        books.emit(default, event)


def _check_insurance(waterfall: Waterfall, fund: str, claimable: int) -> None:
    waterfall.rulebook.fund(fund)
    waterfall.default.require_fund(fund)
    if claimable < (applied := waterfall.default.applied(fund, "insurance")):
        raise Refusal(
            "insurance_already_applied",
            f"{readable(applied)} of insurance has been applied in {fund}, and a certificate's "
            f"figures are cumulative, so it cannot now give {readable(claimable)}",
            waterfall.rulebook.rules.certificate,
        )


def _sums(default: DefaultEvent, fund: str, policy: int) -> CertifiedSums:
    own = default.applied(fund, "margin_cover", "defaulter_contribution", "agent_resource")
    net_sum = default.loss(fund) - own
    return CertifiedSums(
        currency=default.funds[fund],
        contribution_applied=default.applied(fund, "defaulter_contribution"),
        net_sum=net_sum,
        insurance=min(policy, net_sum),
    )
