"""The options that say which database, and which log, a subcommand is meant for."""

import argparse
import os
from functools import partial

from domain.core.errors import Malformed

_OTHER_DATABASES = ("to", "backup", "remote")


def add_database(parser: argparse.ArgumentParser) -> None:
    """They may come before or after the subcommand, so neither parser gives a default."""
    option = partial(parser.add_argument, default=argparse.SUPPRESS)
    option(
        "--db",
        help="a SQLite path or a postgresql:// URL (default: $BACKSTOP_DB, then backstop.db)",
    )
    option("--schema", metavar="NAME", help="the PostgreSQL schema (default: $BACKSTOP_SCHEMA)")
    option("--log-id", metavar="ID", help="refuse any other log (default: $BACKSTOP_LOG_ID)")


def settle_database(args: argparse.Namespace) -> None:
    """Fill in the defaults, put the schema into the URLs, and check the log's id."""
    given = vars(args)
    given.setdefault("db", os.environ.get("BACKSTOP_DB") or "backstop.db")
    given.setdefault("log_id", os.environ.get("BACKSTOP_LOG_ID"))
    if not given.get("opens_database"):
        return
    opened = "views" if given.get("views") else "db"
    if schema := given.get("schema", os.environ.get("BACKSTOP_SCHEMA")):
        urls = {x: given[x] for x in (opened, *_OTHER_DATABASES) if "://" in str(given.get(x))}
        given |= {name: _in_schema(url, schema) for name, url in urls.items()}
        if "schema" in given and all(given[name] == url for name, url in urls.items()):
            raise Malformed("--schema needs a postgresql:// URL that names no schema of its own")
    elif "schema" in given:
        raise Malformed("--schema is empty")
    if args.log_id and not given.get("checks_log_id"):
        from infra.store.opening import require_id

        require_id(given[opened], args.log_id)


def _in_schema(url: str, schema: str) -> str:
    from infra.store.postgres_url import in_schema

    return in_schema(url, schema)
