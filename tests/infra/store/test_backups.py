"""A backup can be made of any log, is never of nothing, and restores from anywhere."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from backstop import Backstop
from consumers.log import copying
from domain.core.errors import Unreachable
from infra.store import sqlite_files
from infra.store.opening import open_store
from tests.conftest import ROOT
from tests.sample_log import admission, admit, events_in, write_sample
from tests.services.process import find_program


def test_nothing_is_never_called_sound(postgres_url, cli):
    Path("truncated.db").touch()

    def check(db):
        for command in (["verify"], ["verify", "--json"], ["copy", "--to", "backup.db"]):
            printed = cli(*command, "--db", db)
            assert (printed.status, printed.out, "no log" in printed.err) == (3, "", True)
        with Backstop(db) as backstop, pytest.raises(Unreachable, match="no log"):
            backstop.verify()

    check("truncated.db")
    check(postgres_url)
    Backstop(postgres_url, create=True).close()
    check(postgres_url)
    assert not Path("backup.db").exists()


def test_a_file_that_is_set_up_but_holds_no_event_is_neither_verified_nor_copied(cli):
    Backstop("backstop.db", create=True).close()
    for command in (["copy", "--to", "backup.db"], ["verify"], ["verify", "--json"]):
        printed = cli(*command)
        assert (printed.status, printed.out, "no log" in printed.err) == (3, "", True)
    assert "nothing to verify" in printed.err and not Path("backup.db").exists()
    # With a kept head, it is a log that has lost its events.
    assert cli("verify", "--head", "1" * 64).status == 1


def test_what_a_failed_copy_leaves_does_not_verify(cli):
    with closing(open_store(write_sample("backstop.db"), create=False)) as store:
        store.change("DELETE FROM commands")
    assert cli("copy", "--to", "backup.db").status == 1
    printed = cli("verify", "--db", "backup.db")
    assert (printed.status, "did not finish" in printed.err) == (3, True)


def test_a_slow_copy_outlasts_the_servers_patience_and_is_of_one_moment(
    postgres_url, cli, monkeypatch
):
    def slowly(real):
        def slow(target, *more):
            admit(postgres_url, f"LATE{len(events_in(postgres_url))}")
            time.sleep(1.2)
            return real(target, *more)

        return slow

    before = events_in(write_sample(postgres_url))
    monkeypatch.setattr(copying, "rebuild", slowly(copying.rebuild))
    monkeypatch.setattr(copying, "_put_notes", slowly(copying._put_notes))
    impatient = f"{postgres_url}?options=-cidle_in_transaction_session_timeout%3D1s"
    assert cli("copy", "--db", impatient, "--to", "backup.db").status == 0
    assert events_in("backup.db") == before != events_in(postgres_url)


def test_a_backup_in_a_read_only_folder_verifies_and_restores(cli):
    def backstop(*arguments):
        # Root may write anywhere, unless it gives up that right.
        held = [find_program("setpriv"), "--bounding-set=-dac_override"] if not os.geteuid() else []
        command = [*held, sys.executable, "-m", "backstop", *arguments]
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    Path("vault").mkdir()
    cli("copy", "--db", write_sample("live.db"), "--to", "vault/backup.db")
    with Backstop("live.db") as live:
        live.submit(admission("LATE"))
        for name in ("live.db", "live.db-wal"):
            shutil.copy(name, "vault")
    Path("vault/backup.db").chmod(0o444)
    Path("vault").chmod(0o555)
    try:
        assert backstop("verify", "--db", "vault/backup.db").returncode == 0
        assert backstop("copy", "--db", "vault/backup.db", "--to", "new.db").returncode == 0
        assert "live.db-wal" in backstop("verify", "--db", "vault/live.db").stderr
    finally:
        Path("vault").chmod(0o755)
    assert events_in("new.db") == events_in("vault/backup.db")


def ids_in(db):
    return [(event["source"], event["id"]) for event in map(json.loads, events_in(db))]


def test_no_event_after_a_restore_has_the_id_of_one_that_was_lost(db, cli):
    kept = ids_in(write_sample("backstop.db"))
    cli("copy", "--to", "backup.db")
    shutil.copy("backup.db", "restored-by-other-means.db")
    assert cli("rewind", "--db", "restored-by-other-means.db", "--yes").status == 0
    logs = ["backstop.db", "restored-by-other-means.db", db, "restored-again.db"]
    for target in logs[2:]:
        cli("copy", "--db", "backup.db", "--to", target)
    for number, log in enumerate(logs):
        admit(log, f"NEW{number}")
        assert ids_in(log)[: len(kept)] == kept
        assert cli("verify", "--db", log).status == 0
    new = [each for log in logs for each in ids_in(log)[len(kept) :]]
    assert len(new) == len(set(new)) >= len(logs)
    assert cli("export", "--db", db).status == cli("audit", "backstop-bundle.zip").status == 0


def test_a_log_that_has_only_moved_goes_on_with_plain_ids(db, cli):
    cli("copy", "--db", write_sample("backstop.db"), "--to", db)
    admit(db, "NEW")
    assert [id for _, id in ids_in(db)] == [str(n + 1) for n in range(len(ids_in(db)))]


def test_sqlite_checkpoints_only_while_no_other_connection_can_commit(tmp_path, monkeypatch):
    path, shut_out, sizes = tmp_path / "log.db", [], []

    def checkpoint(uri, real=sqlite_files.checkpoint):
        with closing(sqlite3.connect(path, timeout=0)) as rival:
            with pytest.raises(sqlite3.OperationalError, match="locked"):
                rival.execute("BEGIN IMMEDIATE")
            shut_out.append(real(uri))

    monkeypatch.setattr(sqlite_files, "checkpoint", checkpoint)
    monkeypatch.setattr(sqlite_files, "MAX_WAL_BYTES", 200_000)
    with closing(open_store(str(path), create=True)) as store:
        assert store.select("PRAGMA wal_autocheckpoint") == [(0,)]
        for number in range(40):
            store.put_note("kind", str(number), b"x" * 50_000)
            sizes.append(sqlite_files.size_of_wal(path))
        assert len(store.notes("kind")) == 40
    assert 5 < len(shut_out) < 20 and max(sizes) < 300_000
