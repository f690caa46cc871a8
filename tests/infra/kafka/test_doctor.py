"""`backstop doctor`, and the grants that it asks for."""

from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

import psycopg
import pytest

from backstop import Backstop
from tests.sample_log import CASE, admission, admit, write_sample
from tests.services.fixtures import execute


@pytest.fixture
def doctor(cli):
    """The exit status, and what is not well, by check."""

    def run(*options):
        printed, found = cli("doctor", "--json", *options), {}
        for each in printed.json["findings"]:
            if each["status"] in ("warning", "fault"):
                said = f"{each['status']}: {each['message']}\n"
                found[each["check"]] = found.get(each["check"], "") + said
        return printed.status, found

    return run


def test_the_shipped_grants_run_a_deployment_that_the_doctor_passes(
    roles, postgres_url, doctor, cli, once, client
):
    writer, reader = roles
    assert cli("run", CASE, "--db", writer).status == cli("rebuild", "--db", writer).status == 0
    once("intake", "--db", writer)
    client.send("commands", admission("ASPEN"))
    assert once("intake", "--db", writer).json == {"messages": 1}
    assert once("publish", "--db", reader).status == 0
    once("project", "--views", "views.db")
    log_id = cli("copy", "--db", reader, "--to", "backup.db", "--json").json["head"]["source"]
    options = (*client.options, "--log-id", log_id, "--backup", "backup.db", "--views", "views.db")
    for url in roles:
        assert doctor("--db", url, *options) == (0, {})
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            execute(url, "DELETE FROM stored_events")

    assert "may rewrite history" in doctor("--db", postgres_url)[1]["grants"]
    execute(postgres_url, f"REVOKE INSERT ON bulk FROM {urlsplit(writer).username}")
    status, found = doctor("--db", writer)
    assert (status, "lacks INSERT on bulk" in found["grants"]) == (1, True)


def test_it_names_each_fault_and_changes_nothing(doctor, cli, once, client, postgres_url):
    def at(hours):
        return lambda: datetime.now(UTC) + timedelta(hours=hours)

    with Backstop("backstop.db", create=True, clock=at(-30)) as backstop:
        backstop.submit(admission("ALDER"))
        cli("copy", "--to", "backup.db")
        backstop.submit(admission("BIRCH"))
    with Backstop("backstop.db", clock=at(1)) as backstop:
        backstop.submit(admission("CEDAR"))
    client.create("commands", cleanup_policy="compact")
    once("publish", "--db", write_sample("other.db"))
    once("project", "--views", "views.db")

    status, found = doctor(*client.options, "--backup", "backup.db", "--views", "views.db")
    assert status == 1
    for check, words in [
        ("log", "set BACKSTOP_LOG_ID=urn:uuid:"),
        ("clock", "fault: the last event was recorded at"),
        ("identity", "nobody can sign in"),
        ("backup", "the oldest from 30 hours ago; run `backstop copy`"),
        ("views", "fault: views.db shows events that the log lacks"),
        ("topics", "commands needs cleanup.policy=delete"),
        ("topics", "results is not there"),
        ("topics", "fault: the events topic belongs to another log"),
    ]:
        assert words in found[check]
    assert client.settings("commands")["cleanup.policy"] == "compact"
    assert "backup" not in doctor("--backup", "backup.db", "--backup-hours", 31)[1]
    assert "not a backup of this log" in doctor("--backup", "other.db")[1]["backup"]
    assert "fault" in doctor("--log-id", "another")[1]["log"]
    for db in ("mistyped.db", postgres_url):
        assert list(doctor("--db", db)[1]) == ["database"]


def test_it_notices_a_second_log_and_a_broker_that_is_away(
    doctor, postgres_url, closed_port, monkeypatch
):
    execute(postgres_url, "CREATE SCHEMA drill")
    for url in (postgres_url, f"{postgres_url}?schema=drill"):
        admit(url, "ALDER")
    monkeypatch.setattr("infra.kafka.connection.CONNECT_MS", 300)
    _, found = doctor("--db", postgres_url, "--kafka", f"127.0.0.1:{closed_port}")
    assert "also in drill" in found["schema"] and found["topics"].count("cannot connect") == 1
    assert "schema" not in doctor("--db", postgres_url, "--schema", "public")[1]
