"""Every case of one default gives the same figures if all its funds close in the middle of it."""

from pathlib import Path

import pytest

from domain.rulebook.consistency import BY_FUND
from infra.files.documents import read_document
from infra.files.rulebooks import edition
from projections.expectations import differences

CASES = Path(__file__).parents[2] / "cases"


def one_default(path):
    """A case's commands from its notice on, if none of them names a fund in force or a file."""
    commands = read_document(path).data.get("commands", [])
    notices = [at for at, each in enumerate(commands) if each["type"] == "issue_default_notice"]
    if len(notices) != 1 or any(each.keys() & {"file", "rulebook"} for each in commands):
        return None
    later = commands[notices[0] + 1 :]
    return None if any(map(names_a_fund_in_force, later)) else (commands[: notices[0] + 1], later)


def names_a_fund_in_force(command):
    # Supplementary Contributions refill the fund as it now is, whichever default spent it.
    refills = command["type"] == "call_supplementary"
    return "fund" in command and ("default" not in command or "until" in command or refills)


def with_every_fund_renamed(name):
    rulebook = edition(name).model_dump(mode="json", exclude_none=True)
    for section in ("funds", *BY_FUND):
        rulebook[section] = {f"new_{fund}": rules for fund, rules in rulebook[section].items()}
    return rulebook


PATHS = [path for path in sorted(CASES.rglob("*.yaml")) if one_default(path)]


@pytest.mark.parametrize("path", PATHS, ids=lambda path: str(path.relative_to(CASES)))
def test_the_case_in_run_off(path, house):
    first, later = one_default(path)
    name = next((each["edition"] for each in first if "edition" in each), "2025-01")
    # Some cases change just after the notice, and the others halfway through.
    before = len(later) // 2 if len(path.name) % 2 else 0
    change = {"type": "adopt_rulebook", "rulebook": with_every_fund_renamed(name)}
    for command in (*first, *later[:before], change, *later[before:]):
        house.do(**command)

    expected = read_document(path).data["expect"]
    for service in expected.get("services", {}).values():
        service.pop("fund", None)
    expected.pop("funds", None)
    assert differences(expected, house.state()) == []
