"""A Defaulter's accounts, and the Agent Members, as tables."""

from collections.abc import Mapping

from domain.core.times import LocalTime
from infra.cli.tables.auctions import percentage
from infra.cli.tables.layout import Cell, say, show_table
from projections.accounts import AccountRow
from projections.agents import Agent


def show_accounts(
    defaulter: str,
    currencies: Mapping[str, str],
    accounts: Mapping[str, AccountRow],
    local: LocalTime,
) -> None:
    if not accounts:
        say(f"Nothing has been recorded on the accounts of {defaulter}.")
        return
    porting: list[list[Cell]] = [
        [
            name,
            row.kind,
            row.service,
            _progress(row),
            local.readable(row.window_ends) if row.window_ends else None,
            row.ported,
        ]
        for name, row in accounts.items()
        if row.status
    ]
    if porting:
        headings = ["Account", "Kind", "Service", "Status", "Window ends", "Balance ported"]
        show_table(f"Client accounts of {defaulter}", headings, porting)

    sums: list[list[Cell]] = []
    for name, row in accounts.items():
        for currency in sorted({*row.net_sums, *(currencies[fund] for fund in row.cover)}):
            held = sum(cover for fund, cover in row.cover.items() if currencies[fund] == currency)
            sums.append(
                [name, currency, held, row.net_sums.get(currency), str(row.payable_on or "")]
            )
    if sums:
        headings = ["Account", "Currency", "Cover held", "Certified net sum", "Payable on"]
        show_table("Net sums (a negative one is owed by the Defaulter)", headings, sums)

    returned: list[list[Cell]] = [
        [name, client, currency, each.amount, each.set_off, each.paid_to]
        for name, row in accounts.items()
        for currency, entitlements in row.entitlements.items()
        for client, each in entitlements.items()
    ]
    if returned:
        headings = ["Account", "Client", "Currency", "Entitlement", "Set off", "Paid to"]
        show_table("Entitlements returned", headings, returned)
    if not (porting or sums):
        say(f"No cover is held for {defaulter}, and no net sum has been certified.")


def _progress(row: AccountRow) -> str:
    if row.status == "ported":
        return f"ported to {row.backup}"
    if row.status == "closed_out":
        return "closed out"
    return f"{len(row.appointed)} of {len(row.clients) or 1} agreed on a backup"


def show_agents(services: Mapping[str, Mapping[str, Agent]]) -> None:
    if not services:
        say("There are no Agent Members.")
    for service, agents in services.items():
        show_table(
            f"Agent Members in {service}",
            ["Agent", "Agent Resource Contribution", "Sponsors"],
            (
                [
                    name,
                    agent.resource,
                    ", ".join(f"{m} ({percentage(share)})" for m, share in agent.sponsors.items()),
                ]
                for name, agent in agents.items()
            ),
        )
