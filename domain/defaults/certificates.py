"""The Rule 19 Certificate."""

from collections import defaultdict
from typing import Literal

from pydantic import Field

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.money import readable
from domain.core.values import Amount, Id
from domain.model.books import Books
from domain.model.default.certificates import (
    CertifiedSums,
    Rule19CertificateIssued,
)
from domain.model.default.payments import Payer
from domain.model.default.state import DefaultEvent
from domain.model.fund.indemnities import IndemnitiesCertified
from domain.waterfall.certified import due_under_certificate
from domain.waterfall.gates import not_certified, require_certified_losses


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
        if not default.certified:
            raise not_certified(books, default, "has no certified Default Loss")
        require_certified_losses(books, default)
        for fund, claimable in self.insurance.items():
            _check_insurance(books, default, fund, claimable)
        policies = dict(sorted((default.insurance_claimable | self.insurance).items()))
        event = Rule19CertificateIssued(
            default=self.default,
            funds={fund: _sums(default, fund, policies.get(fund, 0)) for fund in default.funds},
            policies=policies,
            rule=books.rulebook_of(default).rules.certificate,
        )
        limits = [(fund, _limits(books, default, fund)) for fund in default.funds]
        books.emit(default, event)
        for fund, certified in limits:
            if certified:
                books.emit(books.fund_in(default, fund), certified)


def _limits(books: Books, default: DefaultEvent, name: str) -> IndemnitiesCertified | None:
    """2012, Rule 28(a). A leaver stays liable as it was, and what has fallen due stays due."""
    rules = books.rulebook_of(default).fund(name).limit_at_certificate
    if rules is None or not rules.value:
        return None
    fund, limits = books.fund_in(default, name), defaultdict[str, dict[str, int]](dict)
    due = due_under_certificate(books, default)
    for service, indemnities in fund.default(default.name).indemnities.items():
        for member in sorted(indemnities.keys() - fund.defaulters):
            its, now = indemnities[member], fund.services[service][member].determined
            limit = max(now, its.borne.get("funded", 0), due[Payer("funded", service, member)])
            if now and limit != its.funded_limit:
                limits[service][member] = limit
    if not limits:
        return None
    return IndemnitiesCertified(
        fund=name, default=default.name, currency=fund.currency, limits=limits, rule=rules.rule
    )


def _check_insurance(books: Books, default: DefaultEvent, fund: str, claimable: int) -> None:
    books.rulebook_of(default).fund(fund)
    default.require_fund(fund)
    if claimable < (applied := default.applied(fund, "insurance")):
        raise Refusal(
            "insurance_already_applied",
            f"{readable(applied)} of insurance has been applied in {fund}, and a certificate's "
            f"figures are cumulative, so it cannot now give {readable(claimable)}",
            books.rulebook_of(default).rules.certificate,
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
