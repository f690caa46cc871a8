"""How far defaults have reduced a fund (F7, S7, L7, R8, E8; 2013: C7(a); 2012: Rule 32)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from domain.core.money import Money
from domain.core.values import is_set
from domain.model.fund.state import Contribution, DefaultFund, DefaultInFund
from domain.rulebook.unfunded import UnfundedRules


@dataclass(frozen=True)
class Reduction:
    """How far a service's contributions have fallen since the determination before a default."""

    # The contributions as determined, or the Fund Amount where the rule measures that.
    determined: Money
    defaulters: Money
    applied: Money
    # The Defaulters' contributions that no longer reduce the fund, having been repaid.
    repaid: Money = 0
    # The one contribution that the trigger leaves out, where it does not leave out all Defaulters'.
    left_out: Money | None = None

    def share(self, *, with_defaulters: bool = True) -> Fraction:
        total, fall = self.determined, self.defaulters + self.applied
        if not with_defaulters and self.left_out is not None:
            total, fall = total - self.left_out, fall - self.left_out
        elif not with_defaulters:
            total, fall = total - self.defaulters - self.repaid, self.applied
        return Fraction(max(0, min(fall, total)), max(1, total))


def _restored(its: Contribution, determined: int, *, set_off_stays: bool) -> int:
    """How much of a Defaulter's contribution has stopped reducing the fund (F7(a))."""
    if its.repaid is None:
        return 0
    # What it bore of another's loss stays a reduction under F7(b).
    borne = its.applied - its.applied_before
    return min(determined, its.repaid) if set_off_stays else max(0, determined - borne)


def defaults_since(fund: DefaultFund, version: int) -> list[DefaultInFund]:
    return [each for each in fund.defaults.values() if each.noticed_at > version]


def last_determined(fund: DefaultFund, service: str) -> int:
    """The fund's version when the service's determination began."""
    members, defaulters = fund.services[service], fund.defaulters
    versions = (x.determined_at for m, x in members.items() if x.determined and m not in defaulters)
    return min(versions, default=0)


def _borne(defaults: Iterable[DefaultInFund], service: str, member: str) -> int:
    indemnities = (each.indemnities[service].get(member) for each in defaults)
    return sum(each.borne.get("funded", 0) for each in indemnities if each)


def _applied(fund: DefaultFund, service: str, member: str, before: int, since: int) -> int:
    """A running total alone would let what an older default gives back hide what is taken now."""
    borne = _borne(defaults_since(fund, since), service, member)
    return max(fund.services[service][member].applied - before, borne)


def reduction(
    fund: DefaultFund, default: DefaultInFund, service: str, rules: UnfundedRules
) -> Reduction:
    indemnities, members = default.indemnities[service], fund.services[service]
    defaulters = indemnities.keys() & fund.defaulters
    stays = is_set(rules.set_off_outlasts_repayment)
    repaid = sum(
        _restored(members[name], indemnities[name].base, set_off_stays=stays) for name in defaulters
    )
    eve = max(0, default.noticed_at - 1)
    applied = sum(
        _applied(fund, service, name, each.applied_before, min(eve, members[name].determined_at))
        for name, each in indemnities.items()
        if name not in defaulters and members[name].applied
    )
    fund_amount = default.fund_amount if is_set(rules.measured_on_fund_amount) else 0
    if fund_amount:
        # A member's leaving gives nothing back to the Fund Amount.
        earlier = defaults_since(fund, min(eve, last_determined(fund, service)))
        applied += sum(_borne(earlier, service, name) for name in members.keys() - indemnities)
    left_out = None
    if is_set(rules.trigger_counts_other_defaulters):
        left_out = indemnities[default.member].base if default.member in indemnities else 0
    return Reduction(
        determined=fund_amount or sum(each.base for each in indemnities.values()),
        defaulters=sum(indemnities[name].base for name in defaulters) - repaid,
        applied=applied,
        repaid=repaid,
        left_out=left_out,
    )


def standing_fund_amount(fund: DefaultFund, today: date, *, set_off_stays: bool) -> int:
    """The Fund Amount less its reductions, with what has since restored it (R8(c), C7(b))."""
    # A fund that has never been determined has none but joiners.
    amount = fund.amount or sum(
        x.determined for its in fund.services.values() for x in its.values()
    )
    defaulters = fund.defaulters
    for service, members in fund.services.items():
        since = last_determined(fund, service)
        for name, each in members.items():
            if name in defaulters and each.determined:
                restored = _restored(each, each.determined, set_off_stays=set_off_stays)
                amount -= each.determined - restored if each.counted else 0
            elif each.determined:
                amount -= _applied(fund, service, name, each.applied_before, each.determined_at)
                amount += 0 if each.has_left(today) else each.refilled
            else:
                amount -= _borne(defaults_since(fund, since), service, name)
    return amount


def taken_in_all(fund: DefaultFund) -> int:
    """Every contribution ever applied, and the rest of each Defaulter's until it is repaid."""
    defaulters = fund.defaulters
    return sum(
        max(each.applied, each.applied_before + each.determined - (each.repaid or 0))
        if name in defaulters
        else each.applied
        for members in fund.services.values()
        for name, each in members.items()
    )
