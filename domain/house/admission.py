"""Admitting a member to services, and keeping its details."""

from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from domain.core.command import Command
from domain.core.errors import Refusal
from domain.core.values import Id, Text
from domain.model.books import Books
from domain.model.fund.state import ServiceJoined
from domain.model.member import Member, MemberAdmitted, MemberUpdated

Lei = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9]{18}[0-9]{2}$")]


class AdmitMember(Command):
    """Admit a new member, or admit a member to more services."""

    type: Literal["admit_member"]
    member: Id
    services: tuple[Id, ...] = Field(min_length=1, max_length=100)
    name: Text | None = None
    lei: Lei | None = None
    group: Id | None = Field(None, description="Members of one group are affiliates")

    def decide(self, books: Books) -> None:
        member = books.get(Member, self.member)
        member.require_not_in_default(books.rulebook.rules.default_notice)
        services = tuple(sorted(set(self.services) - set(member.services)))
        if not services:
            raise Refusal("already_member", f"{self.member} is already in those services")
        admitted = MemberAdmitted(
            member=self.member, services=services, name=self.name, lei=self.lei, group=self.group
        )
        books.emit(member, admitted)
        for service in services:
            fund = books.fund_of(service)
            books.emit(fund, ServiceJoined(fund=fund.name, service=service, member=self.member))


class UpdateMember(Command):
    """Change a member's name, LEI or group. What is left out stays as it is."""

    type: Literal["update_member"]
    member: Id
    name: Text | None = None
    lei: Lei | None = None
    group: Id | None = Field(None, description="Members of one group are affiliates")

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.name or self.lei or self.group):
            raise ValueError("give at least one of `name`, `lei` and `group`")
        return self

    def decide(self, books: Books) -> None:
        updated = MemberUpdated(member=self.member, name=self.name, lei=self.lei, group=self.group)
        books.emit(books.member(self.member), updated)
