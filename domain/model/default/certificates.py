"""The certificates of Rules 16(b) and 19, and the insurance that they claim."""

from domain.core.money import Money
from domain.core.tallies import plus
from domain.core.values import Frozen
from domain.model.default.state import DefaultEvent, DefaultStep


class DefaultLoss(Frozen):
    currency: str
    loss: Money
    margin_cover: Money
    default_loss: Money


class DefaultLossCertified(DefaultStep, topic="default_loss_certified.v1"):
    """Each fund's loss after Margin Cover and before any contribution. Figures are cumulative."""

    funds: dict[str, DefaultLoss]

    def apply(self, default: DefaultEvent) -> None:
        default.certified = True
        for loss in default.losses:
            if not loss.certified:
                loss.certified, loss.certified_amount = True, loss.amount
                default.certificate_stands = default.attributed = False


class CertifiedSums(Frozen):
    currency: str
    contribution_applied: Money
    net_sum: Money
    insurance: Money


class Rule19CertificateIssued(DefaultStep, topic="rule19_certificate_issued.v1"):
    """What the Defaulter still owes in each fund, and how much of it is insured. Cumulative."""

    funds: dict[str, CertifiedSums]
    # The most that each fund's policy will pay, of which `insurance` is the part now claimable.
    policies: dict[str, Money]

    def apply(self, default: DefaultEvent) -> None:
        default.certificate_stands = True
        default.under_certificate = [loss.amount for loss in default.losses]
        default.insurance_claimable = dict(self.policies)


class InsuranceSettled(DefaultStep):
    fund: str
    currency: str
    amount: Money
    # What the insurer still owes.
    unpaid: Money


class InsuranceFailed(InsuranceSettled, topic="insurance_failed.v1"):
    """An insurer will not pay some of a claim. No more than `claimable` can now be applied."""

    claimable: Money

    def apply(self, default: DefaultEvent) -> None:
        default.insurance_claimable[self.fund] = self.claimable
        default.insurance_failed = plus(default.insurance_failed, {self.fund: self.amount})
