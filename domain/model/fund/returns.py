"""What a fund gives back, credits or sets off after a default."""

from domain.core.money import Money
from domain.model.fund.state import CallsChanged, DefaultFund, FundEvent


class ContributionsCredited(FundEvent, topic="contributions_credited.v1"):
    """Money left from a default now counts as members' contributions. By service, then member."""

    default: str
    currency: str
    credited: dict[str, dict[str, Money]]

    def apply(self, fund: DefaultFund) -> None:
        for service, amounts in self.credited.items():
            for member, amount in amounts.items():
                fund.services[service][member].refilled += amount


class UnfundedReturned(CallsChanged, topic="unfunded_contributions_returned.v1"):
    """Unused Unfunded Contributions are owed back, and calls not yet paid are withdrawn."""

    default: str
    service: str
    currency: str
    returned: dict[str, Money]
    withdrawn: dict[str, Money]

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        default = fund.defaults[self.default]
        called = sum(each.called for each in default.indemnities[self.service].values())
        # F8(d): a default for which nothing was paid, or now can be, is no First Default.
        if called == sum(self.withdrawn.values()):
            default.first_called_on.pop(self.service, None)


class DefaulterContributionRepaid(CallsChanged, topic="defaulter_contribution_repaid.v1"):
    """What is left of a Defaulter's contributions to a fund has been paid to it, by service."""

    default: str
    member: str
    currency: str
    repaid: dict[str, Money]

    def apply(self, fund: DefaultFund) -> None:
        super().apply(fund)
        for service, amount in self.repaid.items():
            its = fund.services[service][self.member]
            its.repaid = (its.repaid or 0) + amount


class RecoverySetOff(CallsChanged, topic="recovery_set_off.v1"):
    """Restored contributions have been set off against recoveries already paid for them.

    Only the first release wrote this. A recovery is now called back instead.
    """

    default: str
    currency: str
    amounts: dict[str, Money]


class CallsBroughtIntoAccount(CallsChanged, topic="calls_brought_into_account.v1"):
    """A closing fund's unpaid calls are charged to the members' final accounts."""

    currency: str
    charged: dict[str, Money]


class ContributionsBroughtIntoAccount(FundEvent, topic="contributions_brought_into_account.v1"):
    """What is left of the non-defaulters' contributions has gone to their final accounts."""

    currency: str
    amounts: dict[str, Money]


class RecoveryCalledBack(CallsChanged, topic="recovery_called_back.v1"):
    """Members owe back recoveries that are no longer theirs, or owe less of them than they did."""

    default: str
    currency: str


class ContributionSetAgainstDebt(CallsChanged, topic="contribution_set_against_debt.v1"):
    """A Defaulter's spare contribution has paid a call or a charge that it left unpaid."""

    default: str
    service: str
    member: str
    currency: str
    amount: Money
    debt: str


class CallSetOff(CallsChanged, topic="call_set_off.v1"):
    """A Defaulter's call has been paid from what the clearing house held of its own."""

    default: str
    service: str
    member: str
    currency: str
    amount: Money
