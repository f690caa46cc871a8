"""The public quantitative disclosure as CSV: a row for each value, or as LCH lays it out."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from enquiries.disclosure import Item
from infra.files.spreadsheets import Cell, Worksheet, to_csv

Layout = Literal["items", "lch", "lch-4.4a", "lch-4.4b"]

HEADINGS = ("ReportDate", "DefaultFund", "Currency", "Reference", "Description", "Title", "Value")

# The columns of three of LCH Ltd's files for Q2 2018, which follow the CCP12 template.
_LEVEL = ("ReportDate", "ReportLevel", "ReportLevelIdentifier")
_AGGREGATED = """
4_1_1 4_1_2 4_1_3 4_1_4 4_1_5 4_1_6 4_1_7 4_1_8 4_1_9 4_1_10 4_2_1 4_4_1 4_4_2 4_4_4 4_4_8 5_1_1
5_2_1 5_3_1 5_3_2 5_3_3 5_3_4 6_3_1 6_4_1 6_4_2 6_4_3 6_4_4 6_4_5 6_4_6 6_4_7 6_4_8 6_4_9 6_4_10
6_4_11 6_4_12 6_4_13 6_4_14 6_4_15 6_5_1_1 6_5_1_2 6_5_1_3 6_5_2 6_5_3 6_5_4 6_5_5 6_6_1 6_7_1
6_8_1 7_1_1 7_1_10 7_1_11 7_2_1 7_3_2 12_1_1 12_1_2 12_1_3 12_2_1 12_2_2 12_2_3 13_1_1 13_1_2
13_1_3_1 13_1_3_2 13_1_4 14_1_1 14_1_2 14_1_3 14_1_4 15_1_1 15_1_2 15_2_1 15_2_2 15_2_3 15_2_4
15_2_5 15_2_6 15_2_7 15_3_1 15_3_2 16_1_1 16_1_2 16_2_1 16_2_2 16_2_3 16_2_4 16_2_5 16_2_6
16_2_7 16_2_9 16_2_10 16_2_11 16_2_12 16_2_13 16_2_14 16_2_16 16_2_17 16_2_18 16_2_19 16_2_20
16_3_1 16_3_2 17_1_1 17_2_1 17_4_1 18_1_1_1 18_1_1_2 18_1_1_3 18_1_2_1 18_1_2_2 18_1_2_3
18_1_2_4 18_1_3_1 18_1_3_2 18_4_1 18_4_2 18_4_3 19_1_1 19_1_2 19_1_3_1 19_1_3_2 19_1_4_1
19_1_4_2
"""
_LCH_ITEMS = {
    "lch": _AGGREGATED.split(),
    "lch-4.4a": ["4.4.3", "4.4.6", "4.4.7", "4.4.10"],
    "lch-4.4b": ["4.4.5", "4.4.9"],
}


def as_csv(items: Iterable[Item], layout: Layout = "items") -> str:
    if layout != "items":
        return to_csv(_as_lch(items, layout))
    rows: list[list[Cell]] = [
        [x.report_date, x.fund, x.currency, x.reference, x.description, x.title, x.value]
        for x in items
    ]
    return to_csv(Worksheet("Disclosure", HEADINGS, rows))


def _as_lch(items: Iterable[Item], layout: Layout) -> Worksheet:
    """A row for each fund and description, and a column for each item."""
    columns, is_described = _LCH_ITEMS[layout], layout != "lch"
    references = [column.replace("_", ".") for column in columns]
    found: dict[tuple[str, str], tuple[Item, dict[str, Cell]]] = {}
    for item in items:
        if item.reference in references and bool(item.description) == is_described:
            _, values = found.setdefault((item.fund, item.description), (item, {}))
            values[item.reference] = _value(item)
    rows = []
    for (fund, description), (item, values) in found.items():
        if layout == "lch-4.4b":
            # Each day of a breach has a row. A row with no day stands in where there is none.
            if description == "AmountExceeded" and len(values) < len(columns):
                continue
            values = dict.fromkeys(references, 0) | values
        start: list[Cell] = [item.report_date, "Default_Fund", fund]
        start += description.split()[:1]
        rows.append([*start, item.currency, *map(values.get, references)])
    headings = [*_LEVEL, *["Description"] * is_described, "Currency", *columns]
    return Worksheet("Disclosure", headings, rows)


def _value(item: Item) -> Cell:
    if not item.reference.startswith("18.4"):
        return item.value
    return Decimal(item.value.removesuffix("%")).scaleb(-2) if item.value else "N/A"
