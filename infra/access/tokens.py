"""Bearer tokens. Only their hashes are kept, beside the log and not in it."""

import secrets
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from typing import Self

from pydantic import Field, model_validator

from consumers.log.store import Store
from domain.core.errors import Malformed, suggestion
from domain.core.values import Frozen, Id
from domain.parsing import parse
from infra.access.callers import Caller, NotSignedIn, Role

PREFIX = "bst_"
_NOTES = "token"


class Token(Frozen):
    # The start of the hash, which names the token and is no secret.
    id: str
    name: Id
    roles: tuple[Role, ...] = Field(min_length=1)
    member: Id | None = None
    issued: datetime
    expires: datetime | None = None
    revoked: datetime | None = None

    @model_validator(mode="after")
    def _is_staff_or_one_member(self) -> Self:
        if "member" in self.roles and len(self.roles) > 1:
            raise ValueError("a member's token can have no other role")
        if ("member" in self.roles) != (self.member is not None):
            raise ValueError("the role `member` and --member go together")
        return self

    @property
    def standing(self) -> str:
        if self.revoked:
            return "revoked"
        return "expired" if self.expires and self.expires <= datetime.now(UTC) else "good"


def _hash(secret: str) -> str:
    # A token is 256 random bits, so a slow hash would add nothing.
    return sha256(secret.encode(errors="replace")).hexdigest()


def issue(
    store: Store, name: str, roles: list[str], member: str | None = None, days: int | None = None
) -> tuple[str, Token]:
    """A new token's secret, which cannot be had again, and what is kept of it."""
    secret, now = PREFIX + secrets.token_urlsafe(32), datetime.now(UTC)
    fields = {"id": _hash(secret)[:12], "name": name, "roles": sorted(set(roles))}
    expires = None if days is None else now + timedelta(days)
    token = parse(Token, fields | {"member": member, "issued": now, "expires": expires})
    store.put_note(_NOTES, _hash(secret), token.model_dump_json().encode())
    return secret, token


def tokens(store: Store) -> dict[str, Token]:
    """Every token ever issued, by hash, oldest first."""
    kept = [(hash, Token.model_validate_json(note)) for hash, note in store.notes(_NOTES)]
    return dict(sorted(kept, key=lambda each: each[1].issued))


def any_issued(store: Store) -> bool:
    """A revoked token counts, so that revoking the last does not throw the server open."""
    return any(store.notes(_NOTES))


def revoke(store: Store, which: str) -> list[Token]:
    """Revoke one token by its id, or all of a person's by name."""
    with store.writing():
        kept = tokens(store)
        chosen = {hash: x for hash, x in kept.items() if which in (x.id, x.name)}
        if not chosen:
            names = {token.name for token in kept.values()}
            raise Malformed(f"no token has the id or name {which}{suggestion(which, names)}")
        for hash, token in chosen.items():
            revoked = token.model_copy(update={"revoked": token.revoked or datetime.now(UTC)})
            store.put_note(_NOTES, hash, revoked.model_dump_json().encode())
    return list(chosen.values())


def bearer_of(store: Store, secret: str) -> Caller:
    note = store.note(_NOTES, _hash(secret))
    if note is None:
        raise NotSignedIn("the token is not known")
    token = Token.model_validate_json(note)
    if token.standing != "good":
        raise NotSignedIn(f"the token is {token.standing}")
    return Caller(token.name, token.roles, token.member)
