"""Everything that a release stored still opens, means the same, and can be carried on."""

import json
import tarfile
from pathlib import Path

import psycopg
import pytest

from backstop import Backstop
from tests.slips import without

ARCHIVES = sorted(Path(__file__).parent.glob("*.tar.xz"))
WHOLE = "examples/whole-default"
NEXT = {"type": "set_fx_rate", "base": "GBP", "quote": "CHF", "rate": "1.1", "at": "2099-01-05"}


@pytest.fixture(params=ARCHIVES, ids=lambda archive: archive.name)
def kept(request, cli):
    """Unpacks a release's archive where `cli` runs, and gives what was kept apart from its logs."""
    with tarfile.open(request.param) as archive:
        archive.extractall(filter="data")
    return json.loads(Path("kept.json").read_text())


def check_whole(db, case, head):
    with Backstop(db) as backstop:
        verdict = backstop.verify()
        assert (verdict.faults, verdict.head.hash) == ([], head), db
        stored = backstop.state()
        assert backstop.replay(from_start=True) == stored, db
        if case.exists():
            # The case's own figures, and the ids that a file's commands are given.
            run = backstop.run(case)
            assert ({x.status for x in run.outcomes}, run.differences) == ({"duplicate"}, []), db
        backstop.rebuild()
        assert backstop.state() == stored, db
        assert backstop.submit(NEXT).status == "accepted", db
        assert backstop.verify(head).faults == [], db


def test_the_first_release_is_kept():
    assert ARCHIVES[0].name == "1.0.0.tar.xz"


def test_sqlite_databases_open_whole(kept):
    assert f"{WHOLE}.db" in kept["heads"]
    for db, head in kept["heads"].items():
        check_whole(db, Path(db).with_suffix(".yaml"), head)


def test_a_postgres_database_opens_whole(kept, postgres_url):
    with psycopg.connect(postgres_url) as connection:
        connection.execute(Path("postgres.sql").read_bytes())
    check_whole(postgres_url, Path(f"{WHOLE}.yaml"), kept["heads"][f"{WHOLE}.db"])


def test_a_token_still_approves_a_pending_proposal(kept, cli, monkeypatch):
    monkeypatch.setenv("BACKSTOP_DB", "four-eyes.db")
    monkeypatch.setenv("BACKSTOP_TOKEN", kept["pending"]["token"])
    assert cli("approve", "P2", kept["pending"]["figures"]).status == 0
    defaults = cli("state", "--json").json["defaults"]
    assert {name: x["member"] for name, x in defaults.items()} == {"D1": "DAMSON", "D2": "ALDER"}


def test_a_bundle_still_audits(kept, cli):
    head = kept["heads"][f"{WHOLE}.db"]
    report = cli("audit", "bundle.zip", "--json", "--signer", kept["signer"], "--head", head).json
    assert report["faults"] == []
    later = ("rulebook_adopted.", "contribution_set.", "indemnities_fixed.")
    assert [x for x in report["differences"] if x["figure"].startswith(later)] == []


@pytest.mark.parametrize("kept", ARCHIVES[1:], indirect=True, ids=lambda archive: archive.name)
@pytest.mark.parametrize(
    "case", ["examples/editions/2012-to-2025", "tests/cases/editions/2013-equities"]
)
def test_a_field_that_a_release_lacked_is_no_difference(kept, cli, monkeypatch, case):
    monkeypatch.setenv("BACKSTOP_DB", f"{case}.db")
    cli("export", "its.zip")
    assert cli("audit", "its.zip", "--json").json["differences"] == []


def test_a_released_log_can_be_corrected(kept):
    """Its first command is given again, so today's rules decide all the rest afresh."""
    cases = sorted(db for db in kept["heads"] if Path(db).with_suffix(".yaml").exists())
    for db in (f"{WHOLE}.db", *cases[7::8]):
        case, head = Path(db).with_suffix(".yaml"), kept["heads"][db]
        with Backstop(db) as backstop, Backstop(":memory:") as afresh:
            believed, first = backstop.state(), backstop.history()[0]
            content = json.loads(backstop._store.command(first["id"]).sealed)["command"]
            again = {first["id"]: content | {"at": None}}
            outcome = backstop.submit({"type": "correct", "reason": "A trial", "replace": again})
            assert outcome.status == "accepted", (db, outcome)
            afresh.run(case)
            assert without(backstop.state(), "position") == without(afresh.state(), "position"), db
            assert backstop.replay(position=believed["position"]) == believed, db
            assert backstop.verify(head).faults == [], db


def test_the_manuals_steps_find_and_post_what_now_differs(cli, monkeypatch):
    with tarfile.open(ARCHIVES[0]) as archive:
        archive.extractall(filter="data")
    monkeypatch.setenv("BACKSTOP_DB", f"{WHOLE}.db")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(Path.cwd()))

    def differences(bundle):
        assert cli("export", bundle).status == 0
        return cli("audit", bundle, "--json").json["differences"]

    assert (cli("rebuild").status, cli("verify").status) == (0, 0)
    head, first = cli("state", "--json").json["position"], differences("before.zip")[0]
    # The first release kept a recovery for the fund that its command named.
    assert first["type"] == "record_recovery"
    with Backstop(f"{WHOLE}.db") as backstop:
        given = next(x["command"] for x in backstop.history() if x["id"] == first["command"])
    again = {first["command"]: given | {"at": None}}
    Path("fix.json").write_text(
        json.dumps([{"type": "correct", "reason": "New", "replace": again}])
    )
    assert "For other reasons" in cli("what-if", "fix.json").out
    assert cli("run", "fix.json").status == 0
    assert max(x["position"] for x in differences("after.zip")) <= head
