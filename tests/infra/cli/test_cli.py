"""The command line, as an operator and a script meet it."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from domain.catalogue import EVENT_TYPES
from infra.cli.main import parser

ROOT = Path(__file__).parents[3]
CASE = ROOT / "tests/cases/waterfall/two-funds.yaml"
READERS = ("state", "replay", "events", "verify", "rebuild", "calls")
REFUSED = """commands:
  - {type: set_capped_amount, id: a, at: 2025-06-02, fund: rates, amount: 1}
  - {type: issue_default_notice, id: b, default: D1, member: NOBODY, ground: 5(a)}
  - {type: set_capped_amount, id: c, fund: rates, amount: 3}
"""


def run(cli, text, *flags):
    Path("a.yaml").write_text(text, encoding="utf-8")
    return cli("run", "a.yaml", *flags)


def test_a_run_stops_at_a_refusal_and_keeps_what_came_before(cli):
    printed = run(cli, REFUSED, "--json")
    assert printed.status == 1
    assert [(x["id"], x["status"], x.get("code")) for x in printed.lines] == [
        ("a", "accepted", None),
        ("b", "refused", "unknown_member"),
    ]
    assert cli("state", "--json").json["funds"]["rates"]["capped_amount"] == "1.00"


def test_a_refusal_is_told_with_its_line_and_the_run_may_keep_going(cli):
    printed = run(cli, REFUSED, "--keep-going")
    assert printed.status == 1
    assert "a.yaml:3: issue_default_notice is refused (unknown_member): NOBODY" in printed.err
    assert "2 accepted, 1 refused" in printed.out


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("BIRCH: 10000000}", "BIRCH: 1}", "borne.BIRCH: expected 1.00, found 10000000.00"),
        ("{ALDER: 20000000,", "{ALDER: 20000000, DAMSON: 5,", "expected 5.00, found 0.00"),
        ("{uncovered: 0,", "{uncoverd: 0,", "repoclear.uncoverd: expected, but the state has no"),
    ],
)
def test_an_unmet_expectation_names_the_figure(cli, old, new, told):
    printed = run(cli, CASE.read_text().replace(old, new))
    assert printed.status == 1
    assert told in printed.err


def test_the_tables_show_the_waterfall_calls_and_statement(cli):
    cli("run", CASE)
    assert "Members' funded             30,000,000.00" in cli("state").out
    assert "repoclear: GBP 20,000,000.00 at 1.25" in cli("waterfall", "D1").out
    assert "2025-06-11   USD        24,000,000.00" in cli("calls", "--member", "ALDER").out
    assert "-20,000,000.00" in cli("statement", "ALDER").out
    assert "-20,000,000.00" not in cli("statement", "ALDER", "--as-of", "2025-06-09").out
    assert [line["due"] for line in cli("statement", "BIRCH", "--json").json] == [
        "30000000.00", "-30000000.00", "0.00", "12000000.00"
    ]  # fmt: skip
    assert "did you mean ALDER?" in cli("statement", "ALDR").err


def test_a_name_is_never_read_as_markup(cli):
    name = "[red]x[/red] :smile:"
    run(cli, f"commands: [{{type: admit_member, member: '{name}', services: [equities]}}]")
    assert name in cli("state").out


def test_any_id_that_can_be_admitted_can_be_asked_for(cli):
    name = "A\N{NO-BREAK SPACE}B"
    run(cli, f"commands: [{{type: admit_member, member: '{name}', services: [equities]}}]")
    assert cli("statement", name).status == 0
    assert cli("statement", "A\udcffB").status == 2


def test_events_are_cloudevents_that_resume_after_a_position(cli):
    cli("run", CASE)
    events = cli("events").lines
    assert cli("events", "--after", 40).lines == events[40:]
    assert [event["sequence"] for event in events] == sorted({e["sequence"] for e in events})
    call = events[-1]
    assert (call["specversion"], call["type"]) == ("1.0", "backstop.unfunded_call_made.v1")
    assert (call["time"], call["data"]["rule"]) == ("2025-06-10T08:00:00Z", "F8")


def test_the_database_comes_from_the_flag_then_the_environment(cli, monkeypatch):
    monkeypatch.setenv("BACKSTOP_DB", "from env?#.db")
    cli("run", CASE)
    cli("--db", "before.db", "run", CASE)
    assert sorted(path.name for path in Path().iterdir()) == ["before.db", "from env?#.db"]


@pytest.mark.parametrize("reader", READERS)
def test_reading_never_creates_a_database(cli, reader):
    printed = cli(reader, "--db", "none.db")
    assert (printed.status, list(Path().iterdir())) == (3, [])
    assert "none.db: there is no such database" in printed.err


def text_file(cli):
    Path("backstop.db").write_text("day,member,loss\n" * 100)


def sql(statement):
    with closing(sqlite3.connect("backstop.db")) as db:
        db.execute(statement)


def later_version(cli):
    cli("run", CASE)
    sql("PRAGMA user_version = 99")


@pytest.mark.parametrize(
    ("make", "told"),
    [
        (text_file, "not a Backstop database"),
        (lambda cli: sql("CREATE TABLE theirs (x)"), "belongs to another program"),
        (later_version, "a later version of Backstop"),
    ],
)
def test_a_file_that_is_not_ours_is_left_as_it_is(cli, make, told):
    make(cli)
    before = Path("backstop.db").read_bytes()
    for arguments in (["run", CASE], *([reader] for reader in READERS)):
        printed = cli(*arguments)
        assert (printed.status, told in printed.err) == (2, True)
    assert Path("backstop.db").read_bytes() == before


def test_a_database_that_cannot_be_opened_is_status_3(cli):
    assert cli("run", CASE, "--db", "no/such/folder.db").status == 3


@pytest.mark.parametrize(
    "arguments", [[], ["stat"], ["replay", "--position", "-1"], ["replay", "--as-of", "soon"]]
)
def test_a_malformed_call_is_status_2(cli, arguments):
    cli("run", CASE)
    assert cli(*arguments).status == 2


def test_a_misspelt_subcommand_gets_a_suggestion(cli):
    printed = cli("verfy")
    assert printed.status == 2
    assert "verfy is not a command; did you mean verify?" in printed.err


def test_every_subcommand_has_help(cli):
    [subcommands] = (action.choices for action in parser()._actions if action.choices)
    listed = cli("--help").out
    for name in subcommands:
        assert f"\n  {name} " in listed
        assert cli(name, "--help").out.startswith(f"usage: backstop {name}")


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], {"pydantic", "eventsourcing"}), (["run", str(CASE), "--json"], set())],
)
def test_heavy_libraries_load_only_where_they_are_used(tmp_path, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "backstop", "--db", tmp_path / "db"]
    done = subprocess.run([*command, *arguments], cwd=ROOT, capture_output=True, text=True)
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "argparse" in loaded) == (0, True)
    assert not loaded & {"polars", "numpy", "kafka", "psycopg", "fastapi", "rich", *unwanted}


def test_a_query_loads_no_command_and_not_every_read_model(tmp_path, cli):
    cli("run", CASE)
    listing = "import sys; from infra.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", listing, "state", "--json", "--db", tmp_path / "backstop.db"]
    loaded = set(subprocess.check_output(command, cwd=ROOT, text=True).split())
    assert "projections.state" in loaded
    assert not loaded & {"domain.catalogue", "projections.distribution", "yaml"}


def test_every_event_is_in_the_model_where_a_reader_looks_for_it():
    modules = {kind.__module__ for kind in EVENT_TYPES.values()}
    assert {name for name in modules if not name.startswith(("domain.model.", "tests."))} == set()


def test_the_demo_tells_both_defaults_and_can_be_run_again(cli):
    for _ in range(2):
        demo = cli("demo")
        assert demo.status == 0
        assert "Margin cover not used: GBP 800,000,000.00" in demo.out
        assert "6,445,783.13" in demo.out
        assert "serve --db" in demo.out.splitlines()[-1]


def test_the_examples_are_copied_but_never_over_other_files(cli):
    assert cli("examples", "mine").status == 0
    assert cli("run", "mine/nasdaq-2018.yaml").status == 0
    assert cli("examples", "mine").status == 2
