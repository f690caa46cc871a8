"""The state document for people: funds, members, and each default's waterfall, drawn."""

import sys

from rich.text import Text

from domain.core.money import readable
from infra.cli.tables.layout import Cell, say, show_table
from projections.defaults import FundWaterfall
from projections.state import DefaultState, State

BAR_WIDTH = 32
LAYER_NAMES = {
    "margin_cover": "Margin cover",
    "defaulter_contribution": "Defaulter's contribution",
    "agent_resource": "Agent's resources",
    "capped_amount": "Clearing house's layer",
    "funded": "Members' funded",
    "unfunded": "Members' unfunded",
    "voluntary": "Voluntary payments",
}


def layer_name(layer: str) -> str:
    return LAYER_NAMES.get(layer, layer.replace("_", " ").capitalize())


def show_state(state: State) -> None:
    say(f"Position {state.position}\n")
    in_use = {service.fund for service in state.services.values() if service.members}
    funds: list[list[Cell]] = [
        [name, fund.currency, fund.amount, fund.capped_amount]
        for name, fund in state.funds.items()
        if name in in_use or fund.capped_amount
    ]
    if funds:
        show_table("Funds", ["Fund", "Currency", "Amount", "Capped Amount left"], funds)
    pools = {
        x: (its.currency, left) for its in state.funds.values() for x, left in its.pools.items()
    }
    if pools:
        show_table("Pools", ["Pool", "Currency", "Left"], [(x, *its) for x, its in pools.items()])
    for name in state.services:
        show_service(state, name)
    for name, default in state.defaults.items():
        show_default(name, default)


def show_service(state: State, name: str) -> None:
    service = state.services[name]
    figures = {
        member: (each.determined, each.funded, each.unfunded, each.due)
        for member, each in service.members.items()
    }
    if figures:
        show_table(
            f"{name} ({state.funds[service.fund].currency})",
            ["Member", "Determined", "Funded", "Unfunded", "Due"],
            [(member, *row) for member, row in figures.items()],
            ("Total", *map(sum, zip(*figures.values(), strict=True))),
        )


def show_default(name: str, default: DefaultState) -> None:
    for fund, waterfall in default.funds.items():
        title = f"Default {name} ({default.member}), {fund} fund ({waterfall.currency})"
        _draw(title, waterfall)
        if waterfall.surplus:
            say(f"Margin cover not used: {waterfall.currency} {readable(waterfall.surplus)}\n")
        columns = (waterfall.borne, waterfall.haircuts, waterfall.recovered)
        if members := sorted({member for column in columns for member in column}):
            rows: list[list[Cell]] = [[x, *(each.get(x, 0) for each in columns)] for x in members]
            show_table("", ["Member", "Borne", "Haircut", "Recovered"], rows)
    certificates: list[list[Cell]] = [
        [str(number), each.rule, fund, sums.contribution_applied, sums.net_sum, sums.insurance]
        for number, each in enumerate(default.certificates, 1)
        for fund, sums in each.funds.items()
    ]
    if certificates:
        headings = ["No.", "Rule", "Fund", "Contribution applied", "Net sum", "Insurance"]
        show_table(f"Certificates of {name}", headings, certificates)


def _draw(title: str, waterfall: FundWaterfall) -> None:
    """Each bar starts where the one above ended, so together they span the loss."""
    rows: list[list[Cell]] = [["Loss", waterfall.loss, _bar(0, waterfall.loss, waterfall, "red")]]
    met = 0
    for layer, amount in waterfall.applied.items():
        if amount:
            rows.append([layer_name(layer), amount, _bar(met, amount, waterfall, "cyan")])
            met += amount
    rows.append(
        ["Uncovered", waterfall.uncovered, _bar(met, waterfall.uncovered, waterfall, "red")]
    )
    show_table(title, ["Layer", "Amount", ""], rows)


def _bar(start: int, amount: int, waterfall: FundWaterfall, colour: str) -> Text:
    if not amount:
        return Text()
    left = min(BAR_WIDTH * start // waterfall.loss, BAR_WIDTH - 1)
    right = max(BAR_WIDTH * (start + amount) // waterfall.loss, left + 1)
    block = "█" if (sys.stdout.encoding or "").lower().startswith("utf") else "#"
    return Text(" " * left + block * (right - left), style=colour)
