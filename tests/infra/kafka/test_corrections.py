"""A correction that comes over a real broker, into a real PostgreSQL, and out to a projector."""

from backstop import Backstop
from infra.files.command_files import read_command_file
from tests.enquiring import ROOT

CASE = ROOT / "tests/cases/corrections/after-cash-moved.yaml"


def test_a_correction_reaches_remote_read_models(cli, once, client, postgres_url):
    entries = read_command_file(CASE, {}).entries
    *slip, fix = (each.command.content() | {"id": each.command.id} for each in entries)
    db = ("--db", postgres_url)
    with Backstop(postgres_url, create=True) as backstop:
        backstop.submit(slip[0])
    for commands in (slip[1:], [fix]):
        client.send("commands", *commands)
        assert once("intake", *db).status == once("publish", *db).status == 0
        assert once("project", "--views", "views.db").status == 0
    assert {each["status"] for each in client.results(len(slip))} == {"accepted"}
    remote = cli("state", "--json", "--views", "views.db").json
    assert remote["services"]["equities"]["members"]["BIRCH"]["due"] == "-4000000.00"
    assert remote == cli("state", "--json", *db).json
    assert cli("verify", *db).status == 0
    assert cli("history", "--json", "--corrected", *db).json[0]["standing"] == "replaced"
