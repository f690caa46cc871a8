"""A caller, and the commands that its roles let it give."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from domain.approvals.proposals import Authenticated, SignedCommand
from domain.core.command import Command, digest

Role = Literal["operator", "approver", "auditor", "member"]
ROLES: tuple[Role, ...] = get_args(Role)

# All that a member may send, field by field. It cannot choose the time, or speak for another.
MEMBER_COMMANDS = {
    "submit_bid": frozenset({"default", "auction", "member", "price", "share"}),
    "cast_vote": frozenset({"default", "fund", "member", "in_favour"}),
}


class NotSignedIn(Exception):
    """No credential was given, or the one given is not good."""


class NotAllowed(Exception):
    """The credential is good, and its roles do not allow this."""


@dataclass(frozen=True)
class Caller:
    """A member's caller has that one role. `name` is None where no credentials are set up."""

    name: str | None
    roles: tuple[Role, ...]
    member: str | None = None
    # The same for a person under any name, where a provider can say so.
    identity: str | None = field(default=None, compare=False)

    @property
    def is_staff(self) -> bool:
        return self.member is None and bool(self.roles)

    def may_give(self, type: str) -> bool:
        if self.member is not None:
            return type in MEMBER_COMMANDS
        if type == "approve":
            return "approver" in self.roles
        return "operator" in self.roles or (type == "reject" and "approver" in self.roles)

    def sign(self, command: Command) -> Command:
        """The command as this caller's own, if it may give it."""
        if self.name is None or not self.may_give(command.type):
            raise NotAllowed(f"{' and '.join(self.roles)} credentials cannot give {command.type}")
        if command.by not in (None, self.name):
            raise NotAllowed(f"`by` comes from the credential, which is that of {self.name}")
        signed: dict[str, str | None] = {"by": Authenticated(self.name)}
        if isinstance(command, SignedCommand):
            signed["identity"] = self.identity
        if self.member is not None:
            fields = command.content().keys() - {"type", "by"}
            if others := sorted(fields - MEMBER_COMMANDS[command.type]):
                raise NotAllowed(f"a member cannot give `{others[0]}`")
            if vars(command)["member"] != self.member:
                raise NotAllowed("a member acts only for itself")
            # Its ids are its own: it can neither find out nor use up anyone else's.
            signed["id"] = f"member-{digest([self.member, command.id])[:32]}"
        return command.model_copy(update=signed)


ANYONE = Caller(None, ("auditor",))
