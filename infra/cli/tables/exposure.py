"""A member's exposure, for people."""

from domain.core.money import readable
from enquiries.member_exposure import Exposure, ServiceExposure
from infra.cli.tables.layout import Cell, say, show_lines, show_table

NO_LIMIT = "no limit"


def show_exposure(found: Exposure) -> None:
    say(f"{found.member}, from {found.day} on (position {found.position})\n", "bold")
    if found.default:
        say(f"It is the Defaulter in {found.default}, and is called for no other default.\n")
    for name, service in found.services.items():
        show_table(f"{name} ({service.currency})", ["Figure", "Amount", "Rule"], _rows(service))
    for fund, its in {x.fund: x for x in found.services.values()}.items():
        if lines := _beyond_the_calls(its):
            show_lines(f"In the {fund} fund, for all its services together:", *lines)
            say()
    rows = [
        [
            currency,
            x.held + x.called_unpaid,
            _most(x.callable),
            x.loss_distribution,
            _most(x.in_all),
        ]
        for currency, x in found.totals.items()
    ]
    if not rows:
        return say("It has nothing at stake in any service.")
    headings = ["Currency", "Held or called", "Callable", "Distribution", "In all"]
    return show_table("The most, before any ballot, closure or top-up", headings, rows)


def _most(amount: int | None) -> Cell:
    return NO_LIMIT if amount is None else amount


def _rows(x: ServiceExposure) -> list[list[Cell]]:
    rule = x.rules.get
    period = f" ({x.period})" if x.period else ""
    rows: list[list[Cell] | None] = [
        ["Funded contribution held", x.funded, rule("funded")],
        ["Unfunded contribution paid in", x.unfunded, rule("unfunded")] if x.unfunded else None,
        ["Called, and not yet paid", x.called_unpaid, None] if x.called_unpaid else None,
        [
            "Callable for one default",
            _most(x.callable_for_one_default),
            rule("callable_for_one_default"),
        ],
        *(
            [f"Callable for {default}", _most(amount), rule("callable_for_one_default")]
            for default, amount in x.callable_by_default.items()
        ),
        [
            f"Callable in the period{period}",
            _most(x.callable_in_period),
            rule("callable_in_period"),
        ],
        ["Callable for earlier periods", _most(earlier), rule("callable_in_period")]
        if (earlier := x.callable_for_earlier_periods) != 0
        else None,
    ]
    return [row for row in rows if row]


def _beyond_the_calls(x: ServiceExposure) -> list[str]:
    lines = []
    if its := x.loss_distribution:
        used = f", of which {readable(its.used)} is used" if its.running else ""
        limit = f"The limit is {readable(its.limit)}{used}."
        lines.append(f"Loss distribution ({its.rule}): {limit} {its.terms}")
    if closure := x.closure:
        borne = f" Its share is {readable(closure.borne)}." if closure.borne else ""
        closed = f" The close-out is on {closure.close_out_on}." if closure.close_out_on else ""
        lines.append(f"Closure ({closure.rule}): {closure.terms}{closed}{borne}")
    return lines
