"""A member's figures, and which of the ledger's accounts each one adds up."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from domain.core.ledger import DEFAULTERS_SIDE, POTS, parts_of

Topic = Literal["loss", "call", "contribution"]
TOPICS: tuple[Topic, ...] = get_args(Topic)

# In the order in which they are told. Where the state document has a name for one, it is that.
FIGURES: dict[str, tuple[Topic, str]] = {
    "net_sum": ("loss", "Net sum owed as the Defaulter"),
    "borne": ("loss", "Contributions applied"),
    "haircuts": ("loss", "Loss distribution"),
    "voluntary": ("loss", "Voluntary payments"),
    "recovered": ("loss", "Paid back by recoveries"),
    "final_net_sum": ("loss", "Final net sum still owed to it"),
    "due": ("call", "Called and unpaid"),
    "charges": ("call", "Loss Distribution Charges unpaid"),
    "liquidity": ("call", "Liquidity amounts unpaid"),
    "determined": ("contribution", "Contribution as determined"),
    "funded": ("contribution", "Funded contribution held"),
    "unfunded": ("contribution", "Unfunded contribution held"),
    "agent_resource": ("contribution", "Agent Resource Contribution held"),
}


@dataclass(frozen=True)
class Key:
    """A figure of a fund or of a default in it, or of one service whichever fund has held it."""

    name: str
    default: str | None = None
    fund: str | None = None
    service: str | None = None

    @property
    def topic(self) -> Topic:
        return FIGURES[self.name][0]

    @property
    def title(self) -> str:
        fund = f"{self.default}, {self.fund} fund" if self.default else f"the {self.fund} fund"
        where = self.service or fund
        return f"{FIGURES[self.name][1]} in {where}"

    @property
    def order(self) -> tuple[int, str, str, int]:
        place = self.default or self.service or ""
        return TOPICS.index(self.topic), place, self.fund or "", list(FIGURES).index(self.name)


def figures_of(account: str, member: str, own_default: str | None) -> Iterator[tuple[Key, int]]:
    """The figures of `member` that an account's balance counts towards, each with its sign."""
    if own_default is None and "%" not in account and member not in account:
        return  # Nearly every account is another's, and this is the quick way to tell.
    match parts_of(account):
        case ["fund", _, service, whose, ("funded" | "unfunded" | "due") as name] if (
            whose == member
        ):
            yield Key(name, service=service), 1
        case ["default", default, fund, "loss"] if default == own_default:
            yield Key("net_sum", default, fund), 1
        case ["applied", default, fund, layer, *_] if (
            default == own_default and layer in DEFAULTERS_SIDE
        ):
            yield Key("net_sum", default, fund), -1
        case ["applied", default, fund, layer, whose, *_] if whose == member and layer in POTS:
            yield Key("borne", default, fund), 1
        case ["fund", fund, "agent_resource", whose] if whose == member:
            yield Key("agent_resource", fund=fund), 1
        case ["net_sum", fund, whose, "due"] if whose == member:
            yield Key("final_net_sum", fund=fund), 1
        case ["haircut", default, fund, whose] if whose == member:
            yield Key("haircuts", default, fund), 1
        case ["recovered", default, fund, whose] if whose == member:
            yield Key("recovered", default, fund), 1
