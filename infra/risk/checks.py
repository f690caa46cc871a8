"""Whether a file's figures, taken together, are all there and the right way up."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

import numpy as np

from domain.core.money import readable
from infra.risk.header import Header
from infra.risk.headings import heading
from infra.risk.meaning import ASK_SIGN, Meanings
from infra.risk.options import Fault, ReadingOptions, quoted
from infra.risk.spool import Matrix
from infra.risk.tally import Tally, in_units

GAPS_NAMED = 5


def no_empty_cell(matrix: Matrix, day: date) -> None:
    """In a grid, a member may have nothing for a day. One empty cell among figures is a fault."""
    for row, column in np.argwhere(~matrix.given)[:1].tolist():
        cell = f"{matrix.members[row]} in {matrix.columns[column]} on {day}"
        raise Fault(f"the cell of {cell} is empty; write 0 or a dash if it is nothing")


def gross_loss(header: Header, options: ReadingOptions) -> dict[str, str]:
    """A warning, if the table has margin beside a loss that does not say that it is net of it."""
    if "loss" not in header.places or "loss" in options.columns:
        return {}
    names = {cell: heading(cell) for cell in header.row.cells}
    margins = [cell for cell, name in names.items() if name.is_margin]
    is_net = heading(header.name("loss")).is_final or any(
        "gross" in x.words for x in names.values()
    )
    if is_net or not margins:
        return {}
    message = f"{quoted(header.name('loss'))} is taken to be net of {quoted(margins[0])} already"
    return {"loss_unsure": f"{message}; if it is, say so with `columns`"}


def own_counts(counts: Sequence[int], rows: int, options: ReadingOptions) -> None:
    """Files that were joined have a count each."""
    if counts and options.expect_rows is None and rows not in (sum(counts), *counts):
        cause = f"it says that it has {counts[-1]:,} rows, and has {rows:,}"
        raise Fault(f"{cause}; if none is missing, set `expect_rows`")


def controls(
    tally: Tally,
    meanings: Meanings,
    figures: Sequence[str],
    rows: int,
    own_totals: Sequence[tuple[int, int]],
) -> None:
    """The sender's control totals or, without them, the file's own."""
    options = meanings.options
    totals = [tally.total] if figures == ("loss",) else [tally.columns[x] for x in figures]
    scale = Decimal(10) ** max(meanings.powers, default=0)
    sign = -1 if options.sign == "losses_negative" else 1
    # A sender totals the figures as it writes them, and an operator may as they are meant.
    meant = [in_units(each) for each in (*totals, tally.total)]
    written = [sign * each / scale for each in meant]
    leeway = Decimal(tally.cells) / 200 if options.round else Decimal()
    try:
        options.check_controls(rows, [*written, *meant], leeway)
    except ValueError as error:
        raise Fault(str(error)) from None
    amounts = [amount for _, amount in own_totals]
    if any(amounts) and options.expect_total is None:
        # Each figure may have been rounded, by up to half a unit, after the total was taken.
        leeway = min(50 * scale * tally.cells, max(50 * scale, Decimal(abs(totals[0])) / 1000))
        # There is one total, or one for each part, or both.
        if all(abs(totals[0] - x) > leeway for x in (amounts[-1], sum(amounts))):
            raise Fault(
                f"the total is {readable(amounts[-1])}, and the rows add up to "
                f"{readable(totals[0])}; if none is missing, set `expect_total` to their sum",
                own_totals[-1][0],
            )


def doubts(tally: Tally, meanings: Meanings) -> dict[str, str]:
    """Warnings about losses, by code. Where the sign is very likely wrong, the file is refused."""
    found = {}
    if not meanings.is_sign_given:
        if meanings.of_sign and tally.has_gains:
            raise Fault(f"losses may be written as negative ({meanings.of_sign}); {ASK_SIGN}")
        if tally.is_mostly_gains:
            raise Fault(f"most figures are negative, as in a file of profit and loss; {ASK_SIGN}")
        if tally.total < 0:
            found["sign_unsure"] = f"the figures add up to a gain; to be sure, {ASK_SIGN}"
    if not tally.has_losses and len(tally.days) > 1:
        found["sign_unsure"] = "no figure in the file is a loss; check `sign` and `columns`"
    if not tally.has_a_pair and tally.cells > len(tally.days) > 1 and len(tally.members) > 1:
        found["rows_missing"] = "no scenario has two members on one day, so no two losses add"
    if meanings.failed:
        found["rows_failed"] = f"a row is read though its status is bad ({meanings.failed})"
    if gaps := tally.odd_gaps:
        named = ", ".join(f"{member} in {x} on {day}" for member, x, day in gaps[:GAPS_NAMED])
        more = f" and {len(gaps) - GAPS_NAMED:,} more" if len(gaps) > GAPS_NAMED else ""
        found["rows_missing"] = f"there is no row, as there is on other days, for {named}{more}"
    return found
