"""What only a database server can do wrong."""

from contextlib import closing
from urllib.parse import urlsplit

import pytest

from backstop import Backstop
from domain.core.errors import Unreachable
from infra.store.opening import open_lease, open_store
from tests.sample_log import CASE, admission, admit, events_in
from tests.services.fixtures import databases_on, execute


def with_option(url, option):
    return f"{url}{'&' if '?' in url else '?'}options=-c%20{option.replace('=', '%3D')}"


def test_reading_creates_no_tables_and_cannot_lose_a_write(postgres_url, cli):
    assert cli("state", "--db", postgres_url, "--json").json["position"] == 0
    with Backstop(postgres_url) as backstop, pytest.raises(Unreachable, match="no log yet"):
        backstop.submit(admission("ALDER"))
    assert execute(postgres_url, "SELECT * FROM pg_tables WHERE schemaname = 'public'") == []


def test_another_programs_tables_are_left_alone(postgres_url, cli):
    execute(postgres_url, "CREATE TABLE notes (text TEXT)")
    printed = cli("run", CASE, "--db", postgres_url)
    assert printed.status == 2
    assert "notes belongs to another program" in printed.err


def test_a_database_from_a_later_version_is_refused(postgres_url, cli):
    admit(postgres_url, "ALDER")
    execute(postgres_url, "UPDATE backstop_format SET version = 99")
    printed = cli("state", "--db", postgres_url)
    assert printed.status == 2
    assert "later version" in printed.err


def test_each_schema_holds_its_own_log_with_its_own_lock(postgres_url):
    execute(postgres_url, "CREATE SCHEMA drill")
    drill = with_option(postgres_url, "search_path=drill")
    with closing(open_store(postgres_url, create=True)) as live, live.writing():
        admit(drill, "ALDER")
    assert events_in(drill) and not events_in(postgres_url)


def test_a_wait_for_the_lock_ends_and_can_be_tried_again(postgres_url):
    impatient = Backstop(with_option(postgres_url, "lock_timeout=100ms"), create=True)
    with impatient, closing(open_store(postgres_url, create=False)) as store:
        assert store.select("SHOW lock_timeout") == [("1min",)]
        with store.writing(), pytest.raises(Unreachable, match="locked by another writer"):
            impatient.submit(admission("ALDER"))
        assert impatient.submit(admission("ALDER")).status == "accepted"


def test_commits_are_durable_whatever_the_servers_default(postgres_url):
    lax = with_option(postgres_url, "synchronous_commit=off")
    with closing(open_store(lax, create=True)) as store:
        assert store.select("SHOW synchronous_commit") == [("on",)]


def test_a_swallowed_error_cannot_pass_for_a_commit(postgres_url):
    store = open_store(postgres_url, create=True)
    with closing(store), pytest.raises(Unreachable, match="has failed"), store.writing():
        store.put_note("kind", "key", b"lost")
        with pytest.raises(Exception, match="division by zero"):
            store.select("SELECT 1 / 0")


def test_a_writer_and_its_lease_outlive_a_crash_of_the_server(killable_postgres):
    with databases_on(killable_postgres) as create:
        url = create()
        with Backstop(url, create=True) as backstop, closing(open_lease(url, "job")) as lease:
            backstop.submit(admission("ALDER"))
            assert lease.is_held()
            killable_postgres.kill()
            for attempt in (lambda: backstop.submit(admission("BIRCH")), lease.is_held):
                with pytest.raises(Unreachable):
                    attempt()
            killable_postgres.start()
            statuses = [backstop.submit(admission(each)).status for each in ("ALDER", "BIRCH")]
            assert statuses == ["duplicate", "accepted"]
            assert lease.is_held()


def test_a_connection_that_died_while_idle_is_replaced_unseen(postgres_url):
    with Backstop(postgres_url, create=True) as backstop:
        ended = execute(
            postgres_url,
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND application_name = 'backstop'",
        )
        assert ended == [(True,)]
        assert backstop.submit(admission("ALDER")).status == "accepted"


def test_a_wrong_password_is_status_3_and_is_not_shown(postgres_url, cli):
    parts = urlsplit(postgres_url)
    wrong = parts._replace(netloc=f"{parts.username}:hunter2@{parts.netloc.rpartition('@')[2]}")
    printed = cli("state", "--db", wrong.geturl())
    assert printed.status == 3
    assert "authentication failed" in printed.err and "hunter2" not in printed.err


@pytest.mark.parametrize(
    ("url", "status"),
    [
        ("postgresql://me:hunter2@127.0.0.1:{port}/log", 3),
        ("postgres://me@127.0.0.1:{port}/log?password=hunter2", 3),
        ("postgresql://me:%hunter2@127.0.0.1:{port}/log", 2),
        ("postgresql://me:a@hunter2@127.0.0.1:{port}/log", 2),
        ("postgresql://me:hunter2/a@127.0.0.1:{port}/log", 2),
        ("postgresql://me:hunter2@127.0.0.1:{port}/log?nonsense=1", 2),
        ("mysql://me:hunter2@127.0.0.1:{port}/log", 2),
    ],
)
def test_no_error_shows_a_password(cli, closed_port, url, status):
    printed = cli("state", "--db", url.format(port=closed_port))
    assert (printed.status, printed.out) == (status, "")
    assert printed.err.startswith("backstop: ") and "hunter2" not in printed.err
