"""A default fund: what each member holds in it, owes to it, and stands to lose."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import ClassVar

from domain.core import ledger
from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.event import Event
from domain.core.ledger import Pot
from domain.core.money import Money
from domain.core.quotation import Quotation
from domain.core.values import Frozen
from domain.model.set_aside import Setting
from domain.rulebook.model import Membership


class Call(Frozen):
    """A sum due from a member or, if it is negative, to it."""

    # Tells apart one member's calls in one service. Older calls have lower numbers.
    number: int
    service: str
    member: str
    pot: Pot
    reason: str
    rule: str | None
    amount: Money
    outstanding: Money
    made_on: date
    due_on: date | None = None
    default: str | None = None
    # Put off until `due_on`, under Rule 24(a).
    postponed: bool = False
    # For cash that is no part of a contribution, such as a recovery that must be paid back.
    outright: bool = False

    @property
    def paid_into(self) -> Pot | None:
        return None if self.outright else self.pot

    def waits_on(self, day: date) -> bool:
        return self.postponed and self.due_on is not None and day < self.due_on

    def less(self, amount: int) -> "Call":
        return self.model_copy(update={"outstanding": self.outstanding - amount})


@dataclass
class Contribution:
    """A member's place in one service. What it holds is in the fund's balances."""

    determined: Money = 0
    # The fund's version when this was last determined.
    determined_at: int = 0
    # False for a Defaulter once the service has been determined without it.
    counted: bool = True
    # Its funded contribution applied to others' defaults: ever, and before it was last determined.
    applied: Money = 0
    applied_before: Money = 0
    # The Supplementary Contributions called since then, where they add to its indemnity.
    supplementary: Money = 0
    calls: dict[int, Call] = field(default_factory=dict)
    # A member stays liable for any default before this day (Rule 27).
    leaves_on: date | None = None
    # The day on which it was last determined, and what stood before that day, or else first on it.
    determined_on: date | None = None
    earlier: Money | None = None
    # True from its first contribution, as a New Member, until the fund is next determined.
    joiner: bool = False
    # What a Defaulter has been repaid of it.
    repaid: Money | None = None
    # The day of its first contribution, and that on which a determination ended its time as new.
    joined_on: date | None = None
    joiner_until: date | None = None
    # What has been called or credited since it was last determined, to restore the fund.
    refilled: Money = 0

    def has_left(self, day: date) -> bool:
        return self.leaves_on is not None and self.leaves_on <= day


@dataclass
class Indemnity:
    """A member's liability for one default in one service, fixed at the notice (Rule 21(a))."""

    determined: Money
    applied_before: Money
    called: Money = 0
    borne: dict[Pot, Money] = field(default_factory=dict)
    supplementary: Money = 0
    # Its contribution before the day of the default, if it was determined again on that day.
    earlier: Money | None = None
    # Whether it joined after the last determination before the default.
    joiner: bool = False
    # In place of `determined`, where an edition fixes the limit at the certificate.
    certified_limit: Money | None = None
    # The part of `supplementary` that was called after this default's completion.
    replenished: Money = 0

    def copy(self) -> "Indemnity":
        copy = object.__new__(Indemnity)
        copy.__dict__ = {**self.__dict__, "borne": dict(self.borne)}
        return copy

    @property
    def base(self) -> int:
        """Its contribution as determined "prior to the date" of the default (F8(b), F9(a))."""
        return self.determined if self.earlier is None else self.earlier

    @property
    def funded_limit(self) -> int:
        limit = self.determined if self.certified_limit is None else self.certified_limit
        return limit + self.supplementary


@dataclass
class DefaultInFund:
    member: str
    noticed_on: date
    # The fund's version at the notice.
    noticed_at: int
    # By service, then member.
    indemnities: dict[str, dict[str, Indemnity]]
    completed_on: date | None = None
    # The size of the fund, as determined before the day of the notice.
    fund_amount: Money = 0
    # The day of the first call for Unfunded Contributions, by service.
    first_called_on: dict[str, date] = field(default_factory=dict)
    # When it was last called for or completed here, which its own aggregate does not record.
    last_step_at: datetime | None = None
    # True if the Defaulter had left the fund, which only held its money and has nothing to manage.
    former_member: bool = False
    # The exchange rates that stood when the whole default was completed here.
    rates: tuple[Quotation, ...] = ()


class DefaultFund(Aggregate):
    kind: ClassVar[str] = "fund"

    currency: str = ""
    # Its size at its last determination.
    amount: Money = 0
    # The day on which a contribution was last set, and the size before that day's changes.
    determined_on: date | None = None
    earlier_amount: Money = 0
    # By service, then member.
    services: dict[str, dict[str, Contribution]] = field(default_factory=dict)
    defaults: dict[str, DefaultInFund] = field(default_factory=dict)
    # Each time that the Capped Amount has been set.
    capped_settings: list[Setting] = field(default_factory=list)
    # Each Agent Member's resource, as it was last set.
    agent_resources: dict[str, Money] = field(default_factory=dict)

    @property
    def defaulters(self) -> set[str]:
        return {default.member for default in self.defaults.values()}

    @property
    def capped_amount(self) -> int:
        return self.balance(ledger.capped_amount(self.name))

    def held(self, service: str, member: str, pot: Pot) -> int:
        return self.balance(ledger.contribution(self.name, service, member, pot))

    def standing(self, member: str, default: str | None = None) -> Membership:
        """For a default, a service counts if the member is liable in it, whatever it does later."""
        its = self.defaults.get(default or "")

        def counts(service: str, place: Contribution) -> bool:
            if its is None:
                return bool(place.determined or not place.leaves_on)
            earlier = (x.member for x in self.defaults.values() if x.noticed_at <= its.noticed_at)
            return member in its.indemnities.get(service, ()) or (
                member in earlier and not place.has_left(its.noticed_on)
            )

        is_joint = all(member in x and counts(name, x[member]) for name, x in self.services.items())
        return "joint" if is_joint else "sole"

    def default(self, name: str) -> DefaultInFund:
        if name not in self.defaults:
            message = f"the Defaulter in {name} is not a member of the fund {self.name}"
            raise Refusal("not_in_fund", message)
        return self.defaults[name]

    def raise_indemnities(self, service: str, member: str, supplementary: int) -> None:
        """For the defaults so far, and any that come before the next determination."""
        self.services[service][member].supplementary += supplementary
        for default in self.defaults.values():
            if indemnity := default.indemnities[service].get(member):
                indemnity.supplementary += supplementary
                indemnity.replenished += supplementary if default.completed_on else 0


class FundEvent(Event):
    fund: str


class CallsChanged(FundEvent):
    """An event that makes, pays or withdraws calls. It holds each call as it leaves it."""

    calls: tuple[Call, ...] = ()

    def apply(self, fund: DefaultFund) -> None:
        for call in self.calls:
            calls = fund.services[call.service][call.member].calls
            if call.outstanding:
                calls[call.number] = call
            else:
                del calls[call.number]


class FundOpened(FundEvent, topic="fund_opened.v1"):
    """A fund has come into use."""

    currency: str
    services: tuple[str, ...]

    def apply(self, fund: DefaultFund) -> None:
        fund.currency = self.currency
        fund.services = {service: {} for service in self.services}


class ServiceJoined(FundEvent, topic="service_joined.v1"):
    """A member has joined one of the fund's services."""

    service: str
    member: str

    def apply(self, fund: DefaultFund) -> None:
        fund.services[self.service].setdefault(self.member, Contribution()).leaves_on = None
