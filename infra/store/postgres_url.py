"""Reading a PostgreSQL URL: what libpq is given, and which schema is meant."""

import os
import re
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any
from urllib.parse import quote, unquote

import psycopg
from psycopg.conninfo import conninfo_to_dict

from domain.core.errors import Malformed

# An @ anywhere but at the end of the user and password.
_STRAY_AT = re.compile(r"://[^?]*[@/][^?]*@")
# In `options`, a backslash keeps the next character inside its word.
_SEARCH_PATH = re.compile(r"(?:-c\s*|--)search[_-]path=((?:\\.|\S)*)", re.IGNORECASE)
_FIRST_NAME = re.compile(r'\s*(?:"((?:[^"]|"")*)"|([^,\s]*))')


@dataclass(frozen=True)
class Url:
    # Without the password and the parameters, and so safe to show.
    name: str
    schema: str | None
    parameters: dict[str, Any] = field(repr=False)


def read_url(url: str) -> Url:
    base, _, query = url.partition("?")
    given: dict[str, list[str]] = {"schema": [], "options": []}
    others: list[str] = []
    for pair in filter(None, query.split("&")):
        key, _, value = pair.partition("=")
        if key in given:
            given[key].append(unquote(value))
        else:
            others.append(pair)
    parameters = _for_libpq(f"{base}?{'&'.join(others)}")
    if given["options"]:
        parameters["options"] = " ".join(given["options"])  # libpq would keep only the last.
    user = f"{parameters['user']}@" if "user" in parameters else ""
    hosts, ports = (parameters.get(each, "").split(",") for each in ("host", "port"))
    places = (
        f"{host}:{port}".rstrip(":") for host, port in zip_longest(hosts, ports, fillvalue="")
    )
    name = f"postgresql://{user}{','.join(places)}/{parameters.get('dbname', '')}"

    schemas = {*given["schema"], *_schemas_in(parameters.get("options", ""))}
    schemas = schemas or set(_schemas_in(os.environ.get("PGOPTIONS", ""))[-1:])
    if len(schemas) > 1 or "" in schemas or any("\0" in each for each in schemas):
        named = " and ".join(map(repr, sorted(schemas)))
        raise Malformed(f"{name}: the URL must name one schema, and names {named}")
    return Url(name, next(iter(schemas), None), parameters)


def in_schema(url: str, schema: str) -> str:
    """The URL with a schema. One that it names already stands."""
    if re.search(r"[?&]schema=", url) or _SEARCH_PATH.search(unquote(url.partition("?")[2])):
        return url
    return f"{url}{'&' if '?' in url else '?'}schema={quote(schema, safe='')}"


def _for_libpq(url: str) -> dict[str, Any]:
    try:
        if _STRAY_AT.search(url):
            raise ValueError
        parameters: dict[str, Any] = conninfo_to_dict(url)
        if not re.fullmatch("[0-9,]*", parameters.get("port", "")):
            raise ValueError
    except (psycopg.Error, ValueError):
        # The library's own message quotes the URL, password and all.
        raise Malformed(
            "the PostgreSQL URL cannot be read; write postgresql://USER:PASSWORD@HOST:PORT/"
            "DATABASE, with known parameters only, and percent-encode any of @ / ? % in it"
        ) from None
    return parameters


def _schemas_in(options: str) -> list[str]:
    """The first schema of each search path. A pooler may drop `options` without a word."""
    paths = (re.sub(r"\\(.)", r"\1", path) for path in _SEARCH_PATH.findall(options))
    firsts = (_FIRST_NAME.findall(path)[0] for path in paths)
    names = (quoted.replace('""', '"') or plain.lower() for quoted, plain in firsts)
    return [name for name in names if name != "$user"]
