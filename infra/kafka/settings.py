"""Where the brokers are, how to prove who we are, and what the topics are called.

Secrets come from the environment or from files, never from arguments, which any user can list.
"""

import re
import ssl
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from domain.core.errors import Malformed, suggestion

PROTOCOLS = ("PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL")
MECHANISMS = ("PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512")

_ADDRESS = re.compile(r"(\[[0-9a-fA-F:.]+\]|[A-Za-z0-9_-]{1,63}(\.[A-Za-z0-9_-]{1,63})*):(\d{1,5})")
_PREFIX = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,199}")
_VARIABLE = "BACKSTOP_KAFKA_"


@dataclass(frozen=True)
class Settings:
    brokers: tuple[str, ...]
    prefix: str = "backstop"
    # As kafka-python names them.
    security: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def named(self, suffix: str) -> str:
        return f"{self.prefix}.{suffix}"

    def __str__(self) -> str:
        return f"Kafka at {','.join(self.brokers)}"


def read_settings(brokers: str, prefix: str, environment: Mapping[str, str]) -> Settings:
    addresses = tuple(each.strip() for each in brokers.split(","))
    for address in addresses:
        match = _ADDRESS.fullmatch(address)
        if not match or not 0 < int(match[3]) < 65536:
            # What is typed before an @ is probably a password.
            raise Malformed(f"--kafka: {address.rpartition('@')[2]!r:.80} is not HOST:PORT")
    if not _PREFIX.fullmatch(prefix):
        raise Malformed(
            f"--topic-prefix: {prefix!r:.80} must be up to 200 letters, digits, dots, dashes and "
            "underscores, and start with a letter or digit"
        )
    given = {
        name.removeprefix(_VARIABLE): value
        for name, value in environment.items()
        if name.startswith(_VARIABLE) and value
    }
    return Settings(addresses, prefix.removesuffix("."), _security(given))


def _security(given: Mapping[str, str]) -> dict[str, Any]:
    protocol = _one_of(given, "SECURITY_PROTOCOL", PROTOCOLS)
    security: dict[str, Any] = {"security_protocol": protocol}
    for part, names, read in (
        ("SSL", ("CA_FILE", "CERT_FILE", "KEY_FILE"), _tls),
        ("SASL", ("SASL_MECHANISM", "USERNAME", "PASSWORD", "PASSWORD_FILE"), _sasl),
    ):
        if part in protocol:
            security |= read(given)
        elif unused := next((name for name in names if name in given), None):
            # Going on would connect with less protection than was plainly meant.
            raise Malformed(
                f"{_VARIABLE}{unused} is set, but {_VARIABLE}SECURITY_PROTOCOL is {protocol}, "
                f"which does not use {part}"
            )
    return security


def _one_of(given: Mapping[str, str], name: str, known: tuple[str, ...]) -> str:
    value = given.get(name, known[0]).upper()
    if value not in known:
        raise Malformed(f"{_VARIABLE}{name}: {value!r:.40} is not known{suggestion(value, known)}")
    return value


def _tls(given: Mapping[str, str]) -> dict[str, Any]:
    if "KEY_FILE" in given and "CERT_FILE" not in given:
        raise Malformed(f"{_VARIABLE}KEY_FILE needs {_VARIABLE}CERT_FILE")
    name = "CA_FILE"
    try:
        context = ssl.create_default_context(cafile=given.get(name))
        if (name := "CERT_FILE") in given:
            # With no password at all, OpenSSL would ask for one on the terminal.
            password = _secret(given, "KEY_PASSWORD") or ""
            context.load_cert_chain(given[name], given.get("KEY_FILE"), password)
    except OSError as error:
        what = f"{given[name]} with its key" if name == "CERT_FILE" else given[name]
        raise Malformed(f"{_VARIABLE}{name}: cannot use {what}: {error.strerror}") from None
    return {"ssl_context": context}


def _sasl(given: Mapping[str, str]) -> dict[str, Any]:
    password = _secret(given, "PASSWORD")
    if "USERNAME" not in given or not password:
        raise Malformed(f"SASL needs {_VARIABLE}USERNAME, and {_VARIABLE}PASSWORD or its _FILE")
    return {
        "sasl_mechanism": _one_of(given, "SASL_MECHANISM", MECHANISMS),
        "sasl_plain_username": given["USERNAME"],
        "sasl_plain_password": password,
    }


def _secret(given: Mapping[str, str], name: str) -> str | None:
    path = given.get(f"{name}_FILE")
    if path is None:
        return given.get(name)
    try:
        return Path(path).read_text(encoding="utf-8").rstrip("\r\n")
    except (OSError, UnicodeDecodeError) as error:
        cause = getattr(error, "strerror", "not UTF-8 text")
        raise Malformed(f"{_VARIABLE}{name}_FILE: {path}: {cause}") from None
