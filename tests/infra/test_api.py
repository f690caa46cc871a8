"""The Python API answers each enquiry as the command line does."""

from pathlib import Path

import pytest

from backstop import Backstop, Malformed
from tests.house import House, M

LOSS = {"type": "record_loss", "at": "2025-06-12", "default": "D1", "service": "equities"}


@pytest.fixture
def api(cli):
    house = House("backstop.db")
    house.join("equities", ALDER=6 * M, BIRCH=3 * M, DAMSON=M)
    house.default("DAMSON", at="2025-06-10")
    house.lose("equities", 7 * M)
    house.do("call_unfunded", default="D1", service="equities")
    house.backstop.close()
    with Backstop("backstop.db") as api:
        yield api


def test_explain(api, cli):
    found = api.explain("ALDER", "loss", default="D1")
    # Two thirds of the 6m that the Defaulter's own 1m leaves.
    assert [each["amount"] for each in found["figures"]] == ["4000000.00"]
    assert found == cli("explain", "ALDER", "loss", "--default", "D1", "--json").json
    assert api.explain("ALDER", "loss", as_of="2025-06-09")["figures"] == []


def test_deadlines(api, cli):
    found = api.deadlines("BIRCH", on="2025-06-20")
    assert found
    assert found == cli("deadlines", "--member", "BIRCH", "--on", "2025-06-20", "--json").json
    assert (
        api.deadlines(as_of="2025-06-09")
        == cli("deadlines", "--as-of", "2025-06-09", "--json").json
    )


def test_what_if_takes_commands_or_a_file_and_writes_nothing(api):
    before = api.state()
    tried = api.what_if([LOSS | {"amount": M, "account": "House"}])
    assert tried["state"]["defaults"]["D1"]["funds"]["equities"]["loss"] == "8000000.00"
    assert [each["code"] for each in tried["outcomes"][0]["warnings"]] == ["new_account"]
    Path("more.yaml").write_text(f"commands: [{LOSS | {'amount': M, 'account': 'House'}}]")
    assert api.what_if("more.yaml")["state"] == tried["state"]
    [outcome] = api.what_if([LOSS | {"amount": M}], as_of="2025-06-09")["outcomes"]
    assert outcome["code"] == "unknown_default"
    assert api.state() == before


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda api: api.explain("ALDR"), "did you mean ALDER"),
        (lambda api: api.explain("ALDER", "los"), "did you mean loss"),
        (lambda api: api.deadlines("ALDR"), "did you mean ALDER"),
        (lambda api: api.deadlines(on="June"), "on: 'June' is not a time"),
        (lambda api: api.what_if([{"type": "record_los"}]), "did you mean record_loss"),
    ],
)
def test_a_bad_question_is_malformed(api, ask, cause):
    with pytest.raises(Malformed, match=cause):
        ask(api)
