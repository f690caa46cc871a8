"""A default's first facts: its notice, the cover realised, and its losses and gains."""

from copy import deepcopy
from datetime import date, datetime

from pydantic import Field

from domain.core.ledger import Pot
from domain.core.money import Money
from domain.model.default.state import DefaultEvent, DefaultStep, Gain, Loss
from domain.rulebook.model import LossKind


class DefaultNoticeIssued(DefaultStep, topic="default_notice_issued.v1"):
    """A member has been declared in default. `funds` gives the currency of each of its funds."""

    member: str
    ground: str
    at: datetime
    day: date
    edition: str
    adoption: int
    funds: dict[str, str]
    services: dict[str, str]
    # Its shares of earlier defaults under their certificates: by default, then service.
    owed_to_earlier: dict[str, dict[str, dict[Pot, Money]]] = Field(default_factory=dict)
    # For each earlier default in its funds: how many losses those certificates cover.
    earlier_certified: dict[str, int] = Field(default_factory=dict)
    # What has been taken from it for them so far: by default, service and pot.
    had_borne: dict[str, Money] = Field(default_factory=dict)

    def apply(self, default: DefaultEvent) -> None:
        default.earlier_certified = dict(self.earlier_certified)
        default.had_borne = dict(self.had_borne)
        default.owed_to_earlier = deepcopy(self.owed_to_earlier)
        default.member = self.member
        default.noticed_on = self.day
        default.noticed_at = self.at
        default.adoption = self.adoption
        default.funds = dict(self.funds)
        default.services = dict(self.services)


class CloseOutResult(DefaultStep):
    fund: str
    service: str
    account: str
    currency: str
    amount: Money


class MarginCoverRecorded(CloseOutResult, topic="margin_cover_recorded.v1"):
    """Margin Cover has been realised for one of the Defaulter's accounts."""

    def apply(self, default: DefaultEvent) -> None:
        default.account_names.add(self.account)
        default.accounts.setdefault(self.account, [])


class LossRecorded(CloseOutResult, topic="loss_recorded.v1"):
    """A loss has arisen on one of the Defaulter's accounts. Losses are numbered from 1."""

    number: int
    kind: LossKind
    portfolio: str | None = None

    def apply(self, default: DefaultEvent) -> None:
        default.account_names.add(self.account)
        loss = Loss(
            number=self.number,
            fund=self.fund,
            service=self.service,
            account=self.account,
            kind=self.kind,
            amount=self.amount,
            outstanding=self.amount,
            portfolio=self.portfolio,
        )
        default.losses.append(loss)
        default.accounts.setdefault(self.account, []).append(self.number)


class GainRecorded(MarginCoverRecorded, topic="gain_recorded.v1"):
    """A gain has accrued. It is a sum owed to the Defaulter, and so part of its Margin Cover."""

    portfolio: str | None = None
    # The fund's other Defaulters so far, whom the gain does not reimburse.
    defaulters: tuple[str, ...] = ()

    def apply(self, default: DefaultEvent) -> None:
        super().apply(default)
        place = len(default.losses), len(default.gains) + 1
        default.gains.append(Gain(self.fund, self.account, self.amount, *place, self.defaulters))


class LossRevised(DefaultStep, topic="loss_revised.v1"):
    """A loss has a new amount. One that has grown must be certified again."""

    fund: str
    currency: str
    loss: int
    was: Money
    amount: Money
    reason: str | None

    def apply(self, default: DefaultEvent) -> None:
        loss = default.losses[self.loss - 1]
        loss.outstanding += self.amount - self.was
        loss.amount = self.amount
        loss.certified_amount = min(loss.certified_amount, self.amount)
        loss.certified &= self.amount <= self.was
