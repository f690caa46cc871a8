"""An edition of the rules: the parameters, each with the rule that gives it."""

from collections.abc import Collection
from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    GetJsonSchemaHandler,
    StringConstraints,
    model_validator,
)
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from domain.core.errors import Refusal, suggestion
from domain.core.ledger import LAYERS, Pot
from domain.core.times import LONDON, Day, ZoneName
from domain.core.values import (
    Amount,
    Cited,
    Currency,
    Frozen,
    Id,
    Text,
)
from domain.rulebook.accounts import AccountRules
from domain.rulebook.auctions import AuctionRules
from domain.rulebook.closure import ClosureRules
from domain.rulebook.distribution import DistributionRules
from domain.rulebook.later import later
from domain.rulebook.recoveries import RecoveryRules
from domain.rulebook.sizing import SizingRules
from domain.rulebook.unfunded import Count, UnfundedRules
from domain.rulebook.unstated import AlwaysWritten, Unstated

LossKind = Literal["market", "exchange", "auction"]
# A joint member is in every service of its fund, and a sole member is not.
Membership = Literal["any", "joint", "sole"]
ALL_KINDS: tuple[LossKind, ...] = ("market", "exchange", "auction")


class Citations(AlwaysWritten):
    """The numbers that an edition gives to its general rules."""

    default_notice: Text
    margin_cover: Text
    default_loss: Text
    defaulter_contribution: Text
    capped_amount: Annotated[Text | None, Unstated()] = None
    certificate: Text
    insurance: Annotated[Text | None, Unstated()] = None
    indemnity: Text
    loss: Text | None = None
    exchange: Text | None = None
    agent_resource: Text | None = None


class ServiceRules(Frozen):
    contribution_rule: Text
    # The first is the kind of a loss that names none.
    loss_kinds: tuple[LossKind, ...] = Field(("market", "auction"), min_length=1)
    unfunded: UnfundedRules | None = None
    # An earlier edition's service, whose members and contributions this one takes over.
    succeeds: Id | None = None


class Tranche(Frozen):
    """A group of the non-defaulters' contributions that share a loss pro rata."""

    pot: Pot
    service: Id
    members: Membership = "any"
    rule: Text


class Recourse(Frozen):
    """The order of tranches for some kinds of loss. The first that fits a loss applies."""

    kinds: tuple[LossKind, ...] = ALL_KINDS
    defaulter: Membership = "any"
    tranches: tuple[Tranche, ...]


class TierSource(Frozen):
    """A named pool, a pot of the members' contributions, or one of the fixed layers."""

    pool: Id | None = None
    pot: Pot | None = None
    service: Id | None = Field(default=None, description="With `pot`; else all the fund's services")
    members: Membership = "any"
    layer: (
        Literal[
            "capped_amount",
            "insurance",
            "voluntary",
            "loss_distribution",
            "closure",
            "clearing_house",
        ]
        | None
    ) = None
    rule: Text | None = Field(default=None, description="If it is not the tier's")

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if [self.pool, self.pot, self.layer].count(None) != 2:
            raise ValueError("a source is one of `pool`, `pot` and `layer`")
        if not self.pot and (self.service or self.members != "any"):
            raise ValueError("`service` and `members` go only with `pot`")
        if self.pool in LAYERS:
            raise ValueError(f"{self.pool} is the name of a layer, and cannot be a pool's")
        return self


class WaterfallTier(Frozen):
    """Sources that share a loss pro rata to what each has left, or can still call."""

    rule: Text
    sources: tuple[TierSource, ...] = Field(min_length=1, max_length=50)
    kinds: tuple[LossKind, ...] = ALL_KINDS
    defaulter: Membership = "any"


def _as_number(value: object) -> object:
    return int(value) if value in ("0", "2") else value


class FundRules(Frozen):
    currency: Currency
    minor_units: Annotated[Literal[0, 2], BeforeValidator(_as_number)] = 2
    completion_rule: Text
    services: dict[Id, ServiceRules] = Field(min_length=1)
    # One or the other: the members' tranches within Rule 15's stages, or every tier of its own.
    recourse: tuple[Recourse, ...] = ()
    waterfall: tuple[WaterfallTier, ...] = Field((), max_length=50)
    # Whether a member's funded contributions to all the services are one, for sharing a loss.
    pooled: Cited[bool] | None = None
    # Whether the clearing house bears whatever the members' contributions leave.
    house_bears_tail: Cited[bool] | None = None
    # Whether an indemnity's limit is the contribution due at the certificate, not at the notice.
    limit_at_certificate: Cited[bool] | None = later()

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        """A file may leave `recourse` out. An event always has it, as its consumers expect."""
        made = handler(schema)
        if handler.mode == "serialization":
            handler.resolve_ref_schema(made)["required"].append("recourse")
        return made

    @property
    def unit(self) -> int:
        """Its smallest sum, in hundredths."""
        return 1 if self.minor_units else 100

    @property
    def pools(self) -> dict[str, str]:
        """Each pool that it names, with the rule."""
        return {x.pool: tier.rule for tier in self.waterfall for x in tier.sources if x.pool}

    @property
    def layers(self) -> dict[str, str]:
        """Each fixed layer that its `waterfall` names, with the rule."""
        sources = ((tier, source) for tier in self.waterfall for source in tier.sources)
        return {x.layer: x.rule or tier.rule for tier, x in sources if x.layer}

    def tranches(self, kind: LossKind, defaulter: Membership) -> tuple[Tranche, ...]:
        for order in self.recourse:
            if kind in order.kinds and order.defaulter in ("any", defaulter):
                return order.tranches
        raise ValueError(f"`recourse` has no order for a {defaulter} member's {kind} loss")

    @model_validator(mode="after")
    def _has_recourse_for_every_loss(self) -> Self:
        if self.recourse and self.waterfall:
            raise ValueError("give `recourse` or `waterfall`, and not both")
        if not (self.recourse or self.waterfall):
            raise ValueError("give a `waterfall`, or else `recourse`")
        for service in () if self.waterfall else self.services.values():
            for kind in service.loss_kinds:
                self.tranches(kind, "joint")
                self.tranches(kind, "sole")
        for order in self.recourse:
            for tranche in order.tranches:
                if tranche.service not in self.services:
                    raise ValueError(
                        f"`recourse` names {tranche.service}, which is not its service"
                    )
        return self


class SharedCappedAmount(Frozen):
    """One Capped Amount for each default, shared between its funds pro rata to their losses."""

    currency: Currency
    value: Amount
    rule: Text
    note: str | None = None


class Borrowing(Frozen):
    """The parts that a rulebook's file takes from a shipped edition, unless it gives them."""

    edition: Id
    # Dotted names, in which `*` stands for any one name: `funds.equities`, `*.equities`.
    parts: tuple[Id, ...] = Field(min_length=1, max_length=100)
    # The lender's numbers for its general rules, and this edition's for the same rules.
    renumber: dict[Id, Id] = Field(default_factory=dict)
    note: str | None = None


class Rulebook(Frozen):
    edition: Id
    title: Text
    # A shipped edition of an earlier revision takes the parameters that it lacks from today's.
    revision: Count = 0
    # For information. The adopting command gives the date from which an edition is applied.
    in_force_from: Day | None = None
    borrows: tuple[Borrowing, ...] = Field((), max_length=20)
    # A country and, after a hyphen, a part of it, as in ISO 3166.
    calendar: Annotated[str, StringConstraints(pattern=r"^[A-Z]{2}(-[A-Z0-9]{1,3})?$")] = "GB-ENG"
    time_zone: ZoneName = LONDON.key
    grounds: Cited[tuple[Id, ...]]
    rules: Citations
    first_defaulter_months: Cited[Count] | None = None
    # Whether only those that were members at a default's notice give an indemnity for it.
    indemnity_closes_at_notice: Cited[bool] | None = later()
    # How long after its payment a contribution becomes repayable, whatever else has happened.
    repayable_after_years: Cited[Count] | None = later()
    # Without it, each fund has a Capped Amount of its own, which is nil until it is set.
    shared_capped_amount: SharedCappedAmount | None = None
    funds: dict[Id, FundRules] = Field(min_length=1)
    accounts: AccountRules = Field(default_factory=AccountRules)
    # Each of these is by fund. A fund that is left out has no such process.
    sizing: dict[Id, SizingRules] = Field(default_factory=dict)
    auctions: dict[Id, AuctionRules] = Field(default_factory=dict)
    loss_distribution: dict[Id, DistributionRules] = Field(default_factory=dict)
    closure: dict[Id, ClosureRules] = Field(default_factory=dict)
    recoveries: dict[Id, RecoveryRules] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_each_service_in_one_fund(self) -> Self:
        services = [service for fund in self.funds.values() for service in fund.services]
        for service in services:
            if services.count(service) > 1:
                raise ValueError(f"the service {service} is in more than one fund")
        return self

    @model_validator(mode="after")
    def _gives_each_service_one_heir(self) -> Self:
        earlier = [each.succeeds for each in self.services.values() if each.succeeds]
        for service in earlier:
            if earlier.count(service) > 1:
                raise ValueError(f"more than one service `succeeds` {service}")
        return self

    @property
    def services(self) -> dict[str, ServiceRules]:
        return {name: each for fund in self.funds.values() for name, each in fund.services.items()}

    def fund(self, name: str) -> FundRules:
        if name not in self.funds:
            hint = suggestion(name, self.funds)
            raise Refusal("unknown_fund", f"edition {self.edition} has no fund {name}{hint}")
        return self.funds[name]

    def fund_of(self, service: str) -> str:
        for name, fund in self.funds.items():
            if service in fund.services:
                return name
        hint = suggestion(service, self.services)
        raise Refusal("unknown_service", f"edition {self.edition} has no service {service}{hint}")

    def lenders(self, funds: Collection[str]) -> list[str]:
        """The other funds whose members' contributions stand in these funds' waterfalls."""
        tiers = (tier for name in funds for tier in self.funds[name].waterfall)
        services = {source.service for tier in tiers for source in tier.sources if source.service}
        return sorted({self.fund_of(service) for service in services} - set(funds))

    def service(self, name: str) -> ServiceRules:
        return self.funds[self.fund_of(name)].services[name]
