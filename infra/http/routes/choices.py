"""The names that a form can offer."""

from dataclasses import dataclass

from fastapi import Response

from domain.core.ledger import parts_of, path
from infra.files.grounds import meaning
from infra.http.asking import Reading, reply, staff_routes
from projections.accounts import ACCOUNTS
from projections.auctions import AUCTIONS, PORTFOLIOS
from projections.defaults import DEFAULTS
from projections.funds import FUNDS, MEMBERS
from projections.views import Row, Table

routes = staff_routes("Commands")

# Of each kind. Any other name can still be typed.
MAX_CHOICES = 1000


@dataclass(frozen=True)
class Choices:
    # By kind: members, services, funds, defaults, auctions, portfolios and accounts.
    names: dict[str, list[str]]
    # The members that are not in default, by service.
    survivors: dict[str, list[str]]
    # The grounds of default in force, with their meanings.
    grounds: dict[str, str | None]


@routes.get("/choices", response_model=Choices)
def choices(reading: Reading, default: str | None = None) -> Response:
    """The names that a command's fields may hold: all, or those of one default."""
    with reading.views() as views, reading.backend.scratch_books() as books:
        prefix = f"{path(default)}/" if default and default.isprintable() else ""

        def in_default(table: Table[Row]) -> list[str]:
            return [parts_of(key)[1] for key, _ in views.scan(table, prefix)]

        members, funds = views.scan(MEMBERS), views.scan(FUNDS)
        services = [service for _, fund in funds for service in fund.services]
        row = views.get(DEFAULTS, default) if default and prefix else None
        defaulter = views.get(MEMBERS, row.member) if row else None
        names = {
            "members": [name for name, _ in members],
            "services": defaulter.services if defaulter else services,
            "funds": list(row.funds) if row else [name for name, _ in funds],
            "defaults": [name for name, _ in views.scan(DEFAULTS)],
            "auctions": in_default(AUCTIONS),
            "portfolios": in_default(PORTFOLIOS),
            "accounts": in_default(ACCOUNTS),
        }
        survivors = {
            service: [name for name, x in members if service in x.services and not x.default]
            for service in services
        }
        fewer = {kind: list(dict.fromkeys(each))[:MAX_CHOICES] for kind, each in names.items()}
        rulebook = books.rulebook
        grounds = {each: meaning(rulebook.edition, each) for each in rulebook.grounds.value}
        return reply(views, Choices(fewer, survivors, grounds))
