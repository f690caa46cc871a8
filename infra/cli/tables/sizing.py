"""The sizing reports as flat tables, which serve the screen, CSV and XLSX alike."""

from collections.abc import Iterator
from decimal import Decimal

from domain.model.combined_loss import CombinedLoss, value_of
from domain.model.determinations import FundDetermined, MemberWorking
from infra.files.spreadsheets import Cell, Worksheet
from projections.contribution_statements import ContributionStatement
from projections.determinations import Comparison, Movement

_MEASURES = {
    "largest_loss": "Largest stress loss",
    "end_of_day": "Average end-of-day margin",
    "peak": "Average peak margin",
    "volume": "Average daily contracts",
    "tolerance_use": "Average peak tolerance use",
}

# A line of working: its name, its rule or a note, and its figure.
Line = tuple[str, Cell, Cell]


def _number(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _member_lines(working: MemberWorking) -> Iterator[Line]:
    for measure, amount in working.measures.items():
        yield _MEASURES[measure], None, amount
    if working.weight:
        yield "Weight", None, Decimal(working.weight)
    for step in working.steps:
        yield step.name, f"Rule {step.rule}", step.amount
    note = None if working.status == "member" else working.status.replace("_", " ")
    yield "Contribution", note, working.contribution
    yield "Previous contribution", None, working.previous
    yield "Held", None, working.held


def _loss_lines(name: str, loss: CombinedLoss | None) -> Iterator[Line]:
    for member, amount in loss.members.items() if loss else ():
        yield f"{name}: {member}", _source(loss), amount


def _source(loss: CombinedLoss | None) -> str | None:
    return f"{loss.day}, scenario {loss.scenario}" if loss else None


def determination_sheet(determined: FundDetermined) -> Worksheet:
    lines: list[Line] = []
    if determined.look_back:
        lines.append(("Look-back", " to ".join(map(str, determined.look_back)), None))
    lines += _loss_lines("Loss", determined.combined_loss)
    lines += _loss_lines("Loss, without DFAM Members", determined.without_dfam_members)
    lines += [(f"Monthly DFAM: {name}", None, amount) for name, amount in determined.dfam.items()]
    for service, each in determined.services.items():
        lines += _loss_lines(f"Loss in {service}", each.combined_loss)
    lines += [(step.name, f"Rule {step.rule}", step.amount) for step in determined.steps]
    lines.append(("Total of the contributions", None, determined.contributions))
    for member, step in determined.concentration_margin.items():
        lines.append(
            (f"{step.name} that may be required: {member}", f"Rule {step.rule}", step.amount)
        )
    about = (determined.fund, determined.currency, determined.day)
    rows: list[tuple[Cell, ...]] = [(*about, None, None, *line) for line in lines]
    for service, each in determined.services.items():
        for member, working in each.members.items():
            rows += [(*about, service, member, *line) for line in _member_lines(working)]
    headings = ["Fund", "Currency", "Day", "Service", "Member", "Item", "Basis", "Figure"]
    return Worksheet("Determination", headings, rows)


def statements_sheet(statements: list[ContributionStatement]) -> Worksheet:
    rows: list[tuple[Cell, ...]] = []
    for statement in statements:
        lines: list[tuple[Cell, ...]] = []
        for each in statement.contributions:
            due = f"due on {each.due_on}" if each.due_on and each.call else None
            working: list[Line] = [
                ("Fund Amount", each.fund, each.fund_amount),
                ("Amount for the service", None, each.service_amount),
                *_member_lines(each.working),
                ("Call" if each.call >= 0 else "Repayment", due, each.call),
            ]
            lines += [(each.service, each.currency, each.day, *line) for line in working]
        for paid in statement.interest:
            basis = f"Rule {paid.rule}, from {paid.first_day}"
            lines.append(
                (paid.service, paid.currency, paid.last_day, "Interest paid", basis, paid.amount)
            )
        for owed in statement.outstanding:
            call = owed.call
            item = f"Outstanding ({call.reason})"
            due = f"due on {call.due_on}" if call.due_on else None
            lines.append((call.service, owed.currency, call.made_on, item, due, call.outstanding))
        for dfam in statement.dfam:
            for item, when, day, amount in (
                ("Monthly DFAM unpaid", "due", dfam.due_on, dfam.unpaid),
                ("Monthly DFAM held", "repayable", dfam.repay_on, dfam.held),
            ):
                if amount:
                    due = f"{when} on {day}" if day else None
                    lines.append((dfam.fund, dfam.currency, dfam.determined_on, item, due, amount))
        lines.sort(key=lambda line: (str(line[0]), str(line[1])))
        rows += [(statement.member, *line) for line in lines]
    headings = ["Member", "Service", "Currency", "Day", "Item", "Basis", "Figure"]
    return Worksheet("Statements", headings, rows)


def comparison_sheet(comparison: Comparison) -> Worksheet:
    about = (comparison.fund, comparison.currency, comparison.previous_day, comparison.day)

    def row(
        service: str | None, item: str, moved: Movement, *weights: str | None
    ) -> tuple[Cell, ...]:
        figures = (moved.previous, moved.current, moved.change, _number(moved.percent))
        return (*about, service, item, *figures, *map(_number, weights or (None, None)))

    losses = (comparison.previous_combined_loss, comparison.combined_loss)
    rows = [
        row(None, "Largest Combined Loss Value", Movement.between(*map(value_of, losses))),
        row(None, "Fund Amount", comparison.amount),
        *(
            row(each.service, each.member, each.contribution, each.previous_weight, each.weight)
            for each in comparison.members
        ),
        row(None, "Total of the contributions", comparison.contributions),
    ]
    headings = [
        *("Fund", "Currency", "Previous day", "Day", "Service", "Item"),
        *("Previous", "Current", "Change", "Change %", "Previous weight", "Weight"),
    ]
    return Worksheet("Month on month", headings, rows if any(losses) else rows[1:])
