"""Admitting a member to services."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Id, Text
from domain.model.books import Books
from domain.model.fund.state import ServiceJoined
from domain.model.member import Member, MemberAdmitted

Lei = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9]{18}[0-9]{2}$")]


class AdmitMember(Command):
    """Admit a new member, or admit a member to more services."""

    type: Literal["admit_member"]
    member: Id
    services: tuple[Id, ...] = Field(min_length=1, max_length=100)
    name: Text | None = None
    lei: Lei | None = None

    def decide(self, books: Books) -> None:
        member = books.get(Member, self.member)
        member.require_not_in_default(books.rulebook.rules.default_notice)
        services = tuple(sorted(set(self.services) - set(member.services)))
        if not services:
            raise Refusal("already_member", f"{self.member} is already in those services")
        books.emit(
            member,
            MemberAdmitted(member=self.member, services=services, name=self.name, lei=self.lei),
        )
        for service in services:
            fund = books.fund_of(service)
            books.emit(fund, ServiceJoined(fund=fund.name, service=service, member=self.member))
