"""A Clearing Member, which is admitted once and defaults at most once."""

from dataclasses import field
from datetime import datetime
from typing import ClassVar

from domain.core.aggregate import Aggregate
from domain.core.errors import Refusal
from domain.core.event import Event


class Member(Aggregate):
    kind: ClassVar[str] = "member"

    services: list[str] = field(default_factory=list)
    admitted_at: dict[str, datetime] = field(default_factory=dict)
    default: str | None = None
    lei: str | None = None
    # Members of one group are affiliates.
    group: str | None = None

    def require_service(self, service: str) -> None:
        if service not in self.services:
            raise Refusal("unknown_member", f"{self.name} is not a member of {service}")

    def require_not_in_default(self, rule: str | None) -> None:
        if self.default is not None:
            message = f"{self.name} is already in default ({self.default})"
            raise Refusal("already_in_default", message, rule)


class MemberAdmitted(Event, topic="member_admitted.v1"):
    """A member has been admitted to its first services, or to more."""

    member: str
    services: tuple[str, ...]
    name: str | None = None
    lei: str | None = None
    group: str | None = None

    def apply(self, member: Member) -> None:
        member.services += self.services
        member.admitted_at |= dict.fromkeys(self.services, member.modified_on)
        member.lei, member.group = self.lei or member.lei, self.group or member.group


class MemberUpdated(Event, topic="member_updated.v1"):
    """A member's details have changed. Those that are null stay as they were."""

    member: str
    name: str | None
    lei: str | None
    group: str | None

    def apply(self, member: Member) -> None:
        member.lei, member.group = self.lei or member.lei, self.group or member.group


class MemberDefaulted(Event, topic="member_defaulted.v1"):
    """A member has become a Defaulter."""

    member: str
    default: str

    def apply(self, member: Member) -> None:
        member.default = self.default


class ServicesChanged(Event, topic="member_services_changed.v1"):
    """A change of edition has renamed or closed services, or a resignation has been undone."""

    member: str
    services: tuple[str, ...]

    def apply(self, member: Member) -> None:
        member.services = list(self.services)


class ServiceLeft(Event, topic="service_left.v1"):
    """A member has left a service, and no default that it is liable for is still open."""

    member: str
    service: str

    def apply(self, member: Member) -> None:
        member.services.remove(self.service)
