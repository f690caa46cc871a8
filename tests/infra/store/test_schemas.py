"""A command reaches the log that was meant, or none."""

import pytest

from backstop import Backstop
from domain.core.errors import Damaged
from tests.sample_log import CASE, admission, admit, events_in, write_sample
from tests.services.fixtures import execute, provided
from tests.services.local_pgbouncer import LocalPgBouncer

DRILL = "options=-csearch_path%3Ddrill"


@pytest.fixture
def live(postgres_url):
    """A log in the schema `public`, which must end as it began, beside the empty schema `drill`."""
    admit(postgres_url, "LIVE")
    execute(postgres_url, "CREATE SCHEMA drill")
    before = events_in(postgres_url), execute(postgres_url, "TABLE public.view_tracking")
    yield postgres_url
    url = f"{postgres_url}?schema=public"
    assert (events_in(url), execute(postgres_url, "TABLE public.view_tracking")) == before


@pytest.mark.parametrize(
    ("query", "options", "environment"),
    [
        ("", ["--schema", "drill"], {}),
        ("", [], {"BACKSTOP_SCHEMA": "drill"}),
        ("", [], {"PGOPTIONS": "--search-path=DRILL"}),
        ("?schema=drill", [], {"BACKSTOP_SCHEMA": "public"}),
        (f"?{DRILL}&options=-clock_timeout%3D5s", [], {}),
        (f"?{DRILL},public", [], {"BACKSTOP_SCHEMA": "public"}),
    ],
)
def test_each_way_of_naming_a_schema_reaches_it(
    live, cli, monkeypatch, query, options, environment
):
    with monkeypatch.context() as patched:
        for name, value in environment.items():
            patched.setenv(name, value)
        assert cli("run", CASE, "--db", live + query, *options).status == 0
    assert len(events_in(f"{live}?schema=drill")) == len(events_in(write_sample("sample.db")))


@pytest.mark.parametrize(
    ("query", "options", "cause"),
    [
        ("", ["--schema", "dril"], "no schema dril"),
        ("?options=-csearch_path%3Ddril,public", [], "no schema dril"),
        (f"?{DRILL}&schema=public", [], "names 'drill' and 'public'"),
        ("?schema=public", ["--schema", "drill"], "names no schema of its own"),
        ("", ["--schema", ""], "is empty"),
    ],
)
def test_a_schema_in_doubt_is_refused(live, cli, query, options, cause):
    printed = cli("run", CASE, "--db", live + query, *options)
    assert (printed.status, cause in printed.err) == (2, True), printed.err


def test_a_schemas_name_is_only_a_name(live, cli):
    execute(live, '''CREATE SCHEMA "It's; 100% ""odd"" ?"''')
    options = ("--db", live, "--schema", """It's; 100% "odd" ?""")
    assert [cli(*command, *options).status for command in (("run", CASE), ("verify",))] == [0, 0]


def test_a_new_schema_with_the_roles_name_starts_no_second_log(postgres_url, cli):
    with Backstop(postgres_url, create=True) as running:
        running.submit(admission("ALDER"))
        execute(postgres_url, "CREATE SCHEMA AUTHORIZATION CURRENT_USER")
        running._store.close()  # As when its sessions are lost.
        assert running.submit(admission("ALDER")).status == "duplicate"
    printed = cli("run", CASE, "--db", postgres_url)
    assert (printed.status, "--schema" in printed.err) == (2, True)
    assert execute(postgres_url, "SELECT * FROM pg_tables WHERE schemaname = current_user") == []


@pytest.mark.parametrize("mode", ["session", "transaction"])
def test_a_pooler_that_drops_the_search_path_misleads_nothing(live, cli, mode):
    with provided(lambda: LocalPgBouncer(live, mode)) as pooler:
        assert execute(f"{pooler.address}?{DRILL}", "SELECT current_schema") == [("public",)]
        for command in (("run", CASE), ("run", CASE), ("verify",)):
            assert cli(*command, "--db", f"{pooler.address}?{DRILL}").status == 0
    assert events_in(f"{live}?schema=drill")


def test_a_pinned_id_refuses_every_other_database(new_db, cli, monkeypatch):
    ours, other, empty = write_sample(new_db()), new_db(), new_db()
    admit(other, "OTHER")
    log_id, before = cli("verify", "--db", ours).out.split()[-1], events_in(other)
    monkeypatch.setenv("BACKSTOP_LOG_ID", log_id)
    statuses = [cli("run", CASE, "--db", db).status for db in (ours, other, empty, empty)]
    assert (statuses, events_in(other)) == ([0, 1, 1, 1], before)
    with pytest.raises(Damaged, match="is expected"):
        Backstop(other, log_id=log_id)
    Backstop(ours, log_id=log_id.removeprefix("urn:uuid:")).close()
