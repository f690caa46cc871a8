"""Every rule case and every example gives the figures that it expects, and draws no warning."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CASES = [
    path
    for folder in ("tests/cases", "examples")
    for path in sorted((ROOT / folder).rglob("*.yaml"))
    if "\ncommands:" in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("case", CASES, ids=lambda path: str(path.relative_to(ROOT)))
def test_case(case, house):
    assert "\nexpect:" in case.read_text(encoding="utf-8")
    run = house.backstop.run(case)
    assert [outcome for outcome in run.outcomes if outcome.status != "accepted"] == []
    assert run.differences == []
    assert [warning for outcome in run.outcomes for warning in outcome.warnings] == []
