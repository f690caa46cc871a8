"""A table from another system gives the very commands that could have been typed."""

import json
from datetime import date, datetime

import pytest

from domain.core.errors import Malformed
from domain.parsing import parse_command
from infra.files.command_files import read_command_file
from infra.sources import Staging
from infra.wiring import file_readers
from tests.risk_files import as_csv, as_xlsx

PAY = {"type": "record_payment", "service": "equities"}
FLOWS = {"type": "record_cash_flows", "default": "D1", "fund": "rates"}


@pytest.fixture
def written(tmp_path):
    def written(command, rows, save=as_csv):
        (tmp_path / "table").write_bytes(save(rows))
        (path := tmp_path / "a.json").write_text(json.dumps([{**command, "file": "table"}]))
        return path

    return written


def commands(path):
    return [
        each.command.content() for each in read_command_file(path, file_readers(Staging())).entries
    ]


TABLES = {
    "members": (
        {"type": "admit_member", "at": "2025-06-02"},
        [
            ["Members at 2 June"],
            ["Mnemonic", "Legal name", "Services", "LEI", "Country"],
            ["007", "Alder, Ltd", "equities; swapclear", "TEST00ALDER000000079", "GB"],
            ["BIRCH", None, "equities", None, "FR"],
            ["BIRCH", None, "repoclear", None, "FR"],
        ],
        [
            {
                "member": "007",
                "name": "Alder, Ltd",
                "services": ["equities", "swapclear"],
                "lei": "TEST00ALDER000000079",
            },
            {"member": "BIRCH", "services": ["equities", "repoclear"]},
        ],
    ),
    "contributions": (
        {"type": "set_contribution"},
        [
            ["Service", "Member ID", "Contribution (GBP m)", "Paid", "Due date"],
            ["equities", "ALDER", 9.25, "Yes", None],
            ["equities", "BIRCH", 1, "No", date(2025, 6, 16)],
            ["Total", None, 10.25, None, None],
        ],
        [
            {"service": "equities", "member": "ALDER", "amount": 9_250_000, "paid": True},
            {"service": "equities", "member": "BIRCH", "amount": 1_000_000, "due_on": "2025-06-16"},
        ],
    ),
    "payments, the newest first": (
        PAY,
        [
            ["Value date", "Type", "Member", "Amount"],
            [datetime(2025, 6, 17, 14, 30), "CHAPS", "ALDER", "£1,000.50"],  # noqa: DTZ001
            *[["16/06/2025", "CHAPS", "BIRCH", "£7.00"]] * 2,
        ],
        [
            *[{"at": "2025-06-16", "member": "BIRCH", "amount": 7}] * 2,
            {"at": "2025-06-17T14:30", "member": "ALDER", "amount": "1000.50"},
        ],
    ),
    "a total under members and amounts alone": (
        PAY,
        [["member", "amount"], ["TOTAL", 2], ["BIRCH", 3], ["Total", 5]],
        [{"member": "TOTAL", "amount": 2}, {"member": "BIRCH", "amount": 3}],
    ),
    "client accounts": (
        {"type": "register_account", "default": "D1", "service": "swapclear"},
        [
            ["Account", "Account type", "Client"],
            ["OSA1", "Identified omnibus", "C1"],
            ["ISA1", "Individual", None],
            ["OSA1", "Identified omnibus", "C2"],
        ],
        [
            {"account": "OSA1", "kind": "identified_omnibus", "clients": ["C1", "C2"]},
            {"account": "ISA1"},
        ],
    ),
    "cash flows": (
        FLOWS,
        [
            ["Date", "Member", "Account", "Cash flow"],
            ["2025-06-16", "ALDER", None, "(1,000.00)"],
            ["2025-06-16", "BIRCH", "C1", "-"],
            ["2025-06-17", "BIRCH", "C1", "5.5"],
        ],
        [
            {
                "day": "2025-06-16",
                "flows": [
                    {"member": "ALDER", "amount": -1000},
                    {"member": "BIRCH", "account": "C1", "amount": 0},
                ],
            },
            {"day": "2025-06-17", "flows": [{"member": "BIRCH", "account": "C1", "amount": "5.5"}]},
        ],
    ),
}


@pytest.mark.parametrize("save", [as_csv, lambda rows: as_xlsx(Data=rows)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_the_commands_of_its_rows(written, name, save):
    shared, rows, expected = TABLES[name]
    typed = [parse_command(shared | each).content() for each in expected]
    assert commands(written(shared, rows, save)) == typed


@pytest.mark.parametrize(
    ("rows", "options", "told"),
    [
        ([["member", "amount"], ["A", 1], ["B", -1]], {}, "table:3: 'amount': -1.00 is"),
        (
            [["member", "amount"], ["A", 1], ["B", ""]],
            {},
            "table:3: 'amount': is missing",
        ),
        ([["member", "sum"], ["A", 1]], {}, "line 1: no header has the column `amount`; set `col"),
        ([["member", "amount", "service"], ["A", 1, "repoclear"]], {}, "'equities' in the command"),
        ([["member", "amount", "Dr/Cr"], ["A", 1, "DR"]], {}, "may give the sign"),
        ([["member", "amount", "Status"], ["A", 1, "Returned"]], {}, "line 2: 'Returned' is a bad"),
        ([["member", "amount"], ["", "GBP m"], ["A", 1]], {}, "set `scale` to 1000000"),
        ([["In thousands"], ["member", "amount"], ["A", 1]], {}, "set `scale` to 1000"),
        ([["member", "amount", "date"], ["A", 1, "03/04/2025"]], {}, "set `date_order`"),
        ([["member", "amount"], ["A", 1]], {"expect_rows": 2}, "there are 1 rows"),
        ([["member", "amount"], ["A", 1]], {"expect_total": 2}, "add up to 1, and"),
        (
            [["date", "member", "amount"], ["2025-06-02", "A", 1], ["Total", "", 3]],
            {},
            "total is 3",
        ),
        (
            [["member", "amount", "acount"], ["A", 1, "C1"]],
            {"type": "record_loss", "default": "D1"},
            "'acount' is nearly `account`",
        ),
    ],
)
def test_a_bad_table_is_named_with_its_row(written, rows, options, told):
    with pytest.raises(Malformed) as raised:
        commands(written(PAY | options, rows))
    assert told in str(raised.value)


@pytest.mark.parametrize(
    "rows",
    [
        [["member", "amount", "ccy"], ["A", 1, "EUR"]],
        [["member", "amount (EUR)"], ["A", 1]],
        [["member", "amount"], ["A", "€1"]],
        [["Receipts in EUR"], ["member", "amount"], ["A", 1]],
    ],
)
def test_an_amount_in_another_currency_is_refused(house, written, rows):
    house.do("admit_member", member="A", services=["equities"])
    house.do("set_contribution", service="equities", member="A", amount=5)
    [outcome] = house.backstop.run(written(PAY, rows)).outcomes
    assert outcome.code == "wrong_currency"
    in_pounds = [[str(x).replace("EUR", "GBP").replace("€", "£") for x in row] for row in rows]
    assert house.backstop.run(written(PAY, in_pounds)).ok
    assert house.members("equities", "due") == {"A": 4}


def test_a_run_says_what_it_read_and_a_second_run_changes_nothing(cli, written):
    shared, rows, _ = TABLES["members"]
    path = str(written(shared, rows))
    assert "Read 3 rows of " in (first := cli("run", path).out)
    assert "Columns not read: 'Country'" in first
    assert {line["status"] for line in cli("run", path, "--json").lines} == {"duplicate"}
