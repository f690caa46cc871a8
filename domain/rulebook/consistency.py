"""Faults that lie between a rulebook's sections, each of which is well formed by itself."""

from collections.abc import Iterable, Iterator

from domain.core.errors import suggestion
from domain.rulebook.auctions import AuctionRules
from domain.rulebook.model import FundRules, Rulebook
from domain.rulebook.sizing import SizingRules
from domain.rulebook.tier_checks import Inconsistency, waterfall_faults

BY_FUND = ("sizing", "auctions", "loss_distribution", "closure", "recoveries")


def inconsistencies(rulebook: Rulebook) -> Iterator[Inconsistency]:
    # These never run, and may have been borrowed by a file that was written before they existed.
    dormant = {
        ("auctions", name)
        for name, each in rulebook.auctions.items()
        if each.during_loss_distribution and name not in rulebook.loss_distribution
    }
    for name, fund in rulebook.funds.items():
        yield from waterfall_faults(rulebook, name) if fund.waterfall else _recourse(name, fund)
        for other, its in rulebook.funds.items():
            if its.currency == fund.currency and its.minor_units > fund.minor_units:
                cause = f"differs from that of {other}, which is in {fund.currency} too"
                yield ("funds", name, "minor_units"), cause
        if sizing := rulebook.sizing.get(name):
            yield from _sizing(name, fund, sizing)
        if auctions := rulebook.auctions.get(name):
            yield from _auctions(name, fund, auctions)
    if any(fund.recourse for fund in rulebook.funds.values()):
        for name in ("capped_amount", "insurance"):
            if getattr(rulebook.rules, name) is None:
                yield ("rules", name), "is missing, and a fund with `recourse` needs it"
    for section in BY_FUND:
        for name in getattr(rulebook, section):
            if (section, name) not in dormant:
                yield from _unknown((section, name), name, rulebook.funds, "one of `funds`")
    for name in rulebook.accounts.agents:
        yield from _unknown(("accounts", "agents", name), name, rulebook.services, "a service")


def _unknown(
    place: tuple[str | int, ...], name: str | None, known: Iterable[str], what: str
) -> Iterator[Inconsistency]:
    if name is not None and name not in known:
        yield place, f"{name} is not {what}{suggestion(name, known)}"


def _recourse(name: str, fund: FundRules) -> Iterator[Inconsistency]:
    used = {(each.service, each.pot) for order in fund.recourse for each in order.tranches}
    for service, rules in fund.services.items():
        for pot in ("funded", "unfunded") if rules.unfunded else ("funded",):
            if (service, pot) not in used:
                cause = f"no tranche takes the {pot} contributions of {service}"
                yield ("funds", name, "recourse"), cause


def _sizing(name: str, fund: FundRules, sizing: SizingRules) -> Iterator[Inconsistency]:
    place = ("sizing", name, "services")
    for service in sizing.services:
        yield from _unknown((*place, service), service, fund.services, f"a service of {name}")
    for service in fund.services:
        if service not in sizing.services:
            yield place, f"has nothing for the service {service}"
    floor, cap = (limit.value if limit else None for limit in (sizing.floor, sizing.cap))
    if floor is not None and cap is not None and floor > cap:
        yield ("sizing", name, "floor"), "is above the `cap`"


def _auctions(name: str, fund: FundRules, auctions: AuctionRules) -> Iterator[Inconsistency]:
    named: dict[tuple[str | int, ...], str | None] = {("service",): auctions.service}
    for kind, order in auctions.orders.items():
        named |= {("orders", kind, "steps", at): x.service for at, x in enumerate(order.steps)}
    named |= {("gains", at): each.service for at, each in enumerate(auctions.gains)}
    for place, service in named.items():
        where = ("auctions", name, *place)
        yield from _unknown(where, service, fund.services, f"a service of {name}")
    its = fund.services.get(auctions.service)
    if its and "auction" not in its.loss_kinds and not auctions.during_loss_distribution:
        cause = f"the `loss_kinds` of {auctions.service} leave out `auction`"
        yield ("auctions", name, "service"), cause
