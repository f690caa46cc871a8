"""Bearer tokens signed by an OpenID Connect provider."""

import json
import time
from dataclasses import dataclass
from http.client import HTTPException
from threading import Lock
from typing import Any
from urllib.parse import urlsplit
from urllib.request import urlopen

import jwt
from pydantic import TypeAdapter, ValidationError

from domain.core.errors import Malformed, Unreachable
from domain.core.values import Id
from infra.access.callers import ROLES, Caller, NotAllowed, NotSignedIn
from infra.access.loopback import is_loopback

# No shared-secret algorithm: with one, the provider's public key could sign a token.
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "EdDSA"]
KEYS_KEPT_SECONDS = 300
# Tokens that name unknown keys cannot make us ask the provider more often than this.
REFETCH_SECONDS = 10
TIMEOUT_SECONDS = 5
LEEWAY_SECONDS = 30

_ID: TypeAdapter[str] = TypeAdapter(Id)


@dataclass(frozen=True)
class Claims:
    """Where a token holds each fact. A dot goes into an object: `realm_access.roles`."""

    name: str = "sub"
    roles: str = "roles"
    member: str = "member"


class Provider:
    def __init__(self, issuer: str, audience: str, claims: Claims | None = None) -> None:
        self._issuer, self._audience = _secure(issuer), audience
        self._claims = claims or Claims()
        self._keys: list[jwt.PyJWK] = []
        self._fetched = self._tried = float("-inf")
        self._lock = Lock()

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
        return Caller(name, roles)

    def _key(self, id: str | None) -> jwt.PyJWK:
        with self._lock:
            now = time.monotonic()
            known = any(key.key_id == id for key in self._keys)
            stale = now - self._fetched > KEYS_KEPT_SECONDS
            if (stale or not known) and now - self._tried > REFETCH_SECONDS:
                self._tried = now
                self._keys, self._fetched = self._fetch_keys(), now
            elif stale:
                raise Unreachable(f"the keys of {self._issuer} cannot be fetched")
            keys = [key for key in self._keys if id in (key.key_id, None)]
        if len(keys) != 1:
            raise NotSignedIn("the token is not signed with one of the provider's keys")
        return keys[0]

    def _fetch_keys(self) -> list[jwt.PyJWK]:
        try:
            provider = _fetch(f"{self._issuer.rstrip('/')}/.well-known/openid-configuration")
            return jwt.PyJWKSet.from_dict(_fetch(_secure(provider["jwks_uri"]))).keys
        except (OSError, HTTPException, ValueError, LookupError, Malformed, jwt.PyJWTError) as x:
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
    first, _, rest = name.partition(".")
    return _claim(claims[first], rest) if isinstance(claims.get(first), dict) else None


def _name(claims: dict[str, Any], claim: str) -> str:
    try:
        return _ID.validate_python(_claim(claims, claim))
    except ValidationError:
        raise NotSignedIn(f"the token's `{claim}` is missing, or is not a name") from None
