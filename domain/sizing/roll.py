"""Who takes part in a service's determination (F3, S3, L3, R3, E3, and Rules 25 and 26)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from domain.model.books import Books
from domain.model.determinations import LastDetermination, Status
from domain.model.fund.state import DefaultFund
from domain.model.tenure import Tenure
from domain.rulebook.sizing import ServiceSizing


@dataclass(frozen=True)
class Roll:
    # Those that have left are not on it, nor are Defaulters unless they are readmitted.
    members: dict[str, Status]
    # Each leaver whose business counts as another member's.
    continuing: dict[str, str]
    has_joiners: bool
    # New Members that count in the weights, and pay their first contributions all the same.
    keeping_first: frozenset[str]

    def having(self, *statuses: Status) -> list[str]:
        return [member for member, status in self.members.items() if status in statuses]


def call_roll(
    books: Books,
    fund: DefaultFund,
    service: str,
    rules: ServiceSizing,
    last: LastDetermination | None,
    continuing: Mapping[str, str],
    exempt: Collection[str],
    readmitted: Collection[str],
) -> Roll:
    notices, members = books.get(Tenure, service).notices, fund.services[service]
    # Rule 25(b): a Defaulter that is leaving is never adjusted.
    defaulters = fund.defaulters - (set(readmitted) - notices.keys())
    present = [
        member
        for member, contribution in sorted(fund.services[service].items())
        if member not in defaulters
        and member not in exempt
        and not contribution.has_left(books.today)
    ]
    # With no earlier determination on record, there is nothing for a member to be new since.
    known = set(last.members.get(service, ())) if last else set(present)
    joiners = {x for x in present if x not in known or (last and members[x].joiner)} - {*readmitted}
    apart = rules.new_members_apart and rules.new_members_apart.value
    # If all are new, there is nobody else to share the fund.
    new = joiners if apart and len(joiners) < len(present) else set()
    taken_over = {
        leaver: member
        for leaver, member in continuing.items()
        if (leaver in notices or (leaver in fund.services[service] and leaver not in present))
        and leaver not in defaulters
        and member in present
    }

    def status(member: str) -> Status:
        if member in new and member not in taken_over.values():
            return "new_member"
        return "leaving" if member in notices and member not in taken_over else "member"

    keeps = rules.new_members_keep_first
    keeping_first = frozenset(
        member
        for member in joiners.difference(taken_over.values())
        if keeps
        and len(joiners) < len(present)
        and (members[member].joiner or not members[member].determined)
        and (keeps.value != "joining_day" or members[member].determined_on in (None, books.today))
    )
    statuses = {member: status(member) for member in present}
    return Roll(statuses, taken_over, bool(joiners), keeping_first)
