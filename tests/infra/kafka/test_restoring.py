"""The procedures in docs/operations.md."""

from pathlib import Path

from tests.sample_log import admission, admit, contribution, events_in, replayed, write_sample


def test_a_log_moves_to_postgres_and_its_topic_carries_on(once, cli, client, postgres_url):
    write_sample("backstop.db")
    once("publish")
    assert cli("copy", "--to", postgres_url).status == 0
    admit(postgres_url, "ASPEN")
    assert once("publish", "--db", postgres_url).status == 0
    assert client.values("events") == events_in(postgres_url)


def test_commands_since_an_old_backup_come_back_from_their_topic(once, cli, client):
    dated = {"at": "2025-06-02"}
    client.send("commands", contribution("ALDER", "9.00", **dated), admission("ALDER", **dated))
    once("intake")
    head = cli("copy", "--to", "backup.db", "--json").json["head"]["hash"]
    client.send("commands", admission("BIRCH", **dated), contribution("BIRCH", "5.00", **dated))
    once("intake")
    once("publish")

    cli("copy", "--db", "backup.db", "--to", "new.db")
    assert cli("verify", "--db", "new.db", "--head", head).status == 0
    assert "is ahead of the log" in once("publish", "--db", "new.db").err
    assert "is ahead of the log" in once("intake", "--db", "new.db").err

    rewind = ("rewind", "--db", "new.db", *client.options, "--lost", "lost.jsonl")
    assert "Nothing has been changed" in cli(*rewind).out
    assert "another log" in cli(*rewind, "--yes", "--db", write_sample("other.db")).err
    Path("lost.jsonl").write_text("an earlier loss")
    assert cli(*rewind, "--yes").status == 2
    assert client.values("events") == events_in("backstop.db")
    Path("lost.jsonl").unlink()
    assert cli(*rewind, "--yes").status == 0
    lost = Path("lost.jsonl").read_bytes().splitlines()
    assert lost and events_in("backup.db") + lost == events_in("backstop.db")

    assert once("intake", "--db", "new.db").status == 0
    statuses = [result["status"] for result in client.results()[4:]]
    assert statuses == ["refused", "duplicate", "accepted", "accepted"]
    assert once("publish", "--db", "new.db").status == 0
    once("project", "--views", "views.db")
    assert cli("state", "--views", "views.db", "--json").json == replayed("backstop.db")
    assert "differs from the log" in once("intake").err
