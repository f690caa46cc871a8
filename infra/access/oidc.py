"""Bearer tokens signed by an OpenID Connect provider."""

import json
import logging
import time
from dataclasses import dataclass
from http.client import HTTPException
from threading import Lock
from typing import Any
from urllib.parse import urlsplit
from urllib.request import urlopen

import jwt
from pydantic import TypeAdapter, ValidationError

from domain.core.command import digest
from domain.core.errors import Malformed, Unreachable
from domain.core.values import Id
from infra.access.callers import ROLES, Caller, NotAllowed, NotSignedIn
from infra.access.loopback import is_loopback

# No shared-secret algorithm: with one, the provider's public key could sign a token.
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "EdDSA"]
KEYS_KEPT_SECONDS = 300
# While the provider is away its last keys are used, but not for ever: one may have been withdrawn.
OUTAGE_SECONDS = 24 * 3600
# Tokens that name unknown keys cannot make us ask the provider more often than this.
REFETCH_SECONDS = 10
TIMEOUT_SECONDS = 5
LEEWAY_SECONDS = 30

_BAD_ANSWERS = (
    OSError,
    HTTPException,
    ValueError,
    LookupError,
    AttributeError,
    TypeError,
    Malformed,
    jwt.PyJWTError,
)
_ID: TypeAdapter[str] = TypeAdapter(Id)


@dataclass(frozen=True)
class Claims:
    """Where a token holds each fact. A dot goes into an object: `realm_access.roles`."""

    name: str = "sub"
    roles: str = "roles"
    member: str = "member"
    # What tells people apart. Microsoft Entra's `sub` differs by client, and its `oid` does not.
    person: str | None = None


class Provider:
    def __init__(self, issuer: str, audience: str, claims: Claims | None = None) -> None:
        self._issuer, self._audience = _secure(issuer), audience
        self._claims = claims or Claims()
        self._keys: list[jwt.PyJWK] = []
        self._fetched = self._tried = float("-inf")
        self._lock = Lock()
        self._outage: Unreachable | None = None
        self._is_pairwise = False

    def bearer_of(self, token: str) -> Caller:
        try:
            claims = jwt.decode(
                token,
                self._key(jwt.get_unverified_header(token).get("kid")),
                ALGORITHMS,
                audience=self._audience,
                issuer=self._issuer,
                leeway=LEEWAY_SECONDS,
                options={"require": ["exp", "iss", "aud"]},
            )
        except jwt.PyJWTError as error:
            raise NotSignedIn(f"the token is not good: {error}") from None
        name, given = _name(claims, self._claims.name), _claim(claims, self._claims.roles)
        given = given.split() if isinstance(given, str) else given
        roles = tuple(role for role in ROLES if isinstance(given, list) and role in given)
        if not roles:
            raise NotAllowed(f"the token's `{self._claims.roles}` has none of {', '.join(ROLES)}")
        # Whoever belongs to a member is held to that, whatever else the provider says of them.
        if "member" in roles or _claim(claims, self._claims.member) is not None:
            return Caller(name, ("member",), _name(claims, self._claims.member))
        return Caller(name, roles, identity=self._identity(claims))

    def has_a_subject_for_each_client(self) -> bool:
        """Whether `sub` is all that may tell people apart, and the provider says it will not."""
        self._fetch_keys()
        return self._is_pairwise and self._claims.person in (None, "sub")

    def _identity(self, claims: dict[str, Any]) -> str | None:
        """A hash, as it goes into the log."""
        claim = self._claims.person or next((x for x in ("oid", "sub") if x in claims), None)
        return claim and digest([self._issuer, _name(claims, claim)])

    def _key(self, id: str | None) -> jwt.PyJWK:
        is_known = self._known(id) is not None
        is_due = not is_known or time.monotonic() - self._fetched > KEYS_KEPT_SECONDS
        # Whoever has a key to go on with does not queue behind a provider that hangs.
        if is_due and self._lock.acquire(blocking=not is_known):
            try:
                self._refresh()
            finally:
                self._lock.release()
        if key := self._known(id):
            return key
        if self._outage:
            raise Unreachable(str(self._outage))
        raise NotSignedIn("the token is not signed with one of the provider's keys")

    def _known(self, id: str | None) -> jwt.PyJWK | None:
        keys = [key for key in self._keys if id in (key.key_id, None)]
        is_recent = time.monotonic() - self._fetched < OUTAGE_SECONDS
        return keys[0] if len(keys) == 1 and is_recent else None

    def _refresh(self) -> None:
        if time.monotonic() - self._tried > REFETCH_SECONDS:
            try:
                self._keys, self._fetched, self._outage = self._fetch_keys(), time.monotonic(), None
            except Unreachable as outage:
                self._outage = outage
                logging.getLogger("backstop.access").warning(str(outage))
            self._tried = time.monotonic()

    def _fetch_keys(self) -> list[jwt.PyJWK]:
        try:
            provider = _fetch(f"{self._issuer.rstrip('/')}/.well-known/openid-configuration")
            self._is_pairwise = provider.get("subject_types_supported") == ["pairwise"]
            return jwt.PyJWKSet.from_dict(_fetch(_secure(provider["jwks_uri"]))).keys
        except _BAD_ANSWERS as x:
            raise Unreachable(f"the keys of {self._issuer} cannot be fetched: {x}") from None


def _secure(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme != "https" and not (parts.scheme == "http" and is_loopback(parts.hostname)):
        raise Malformed(f"{url}: an OpenID provider must be at an https:// address")
    return url


def _fetch(url: str) -> Any:
    with urlopen(url, timeout=TIMEOUT_SECONDS) as response:
        return json.loads(response.read(1 << 20))


def _claim(claims: dict[str, Any], name: str) -> Any:
    if name in claims:
        return claims[name]
    # A key may hold dots of its own, as a Keycloak client's id does.
    for key, inner in claims.items():
        if isinstance(inner, dict) and name.startswith(f"{key}."):
            found = _claim(inner, name.removeprefix(f"{key}."))
            if found is not None:
                return found
    return None


def _name(claims: dict[str, Any], claim: str) -> str:
    try:
        return _ID.validate_python(_claim(claims, claim))
    except ValidationError:
        raise NotSignedIn(f"the token's `{claim}` is missing, or is not a name") from None
