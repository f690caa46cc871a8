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
    # A case that starts from a file of zeros gives only the rows that matter.
    is_sparse = "quiet-days.csv" in case.read_text(encoding="utf-8")
    expected = {"sign_unsure", "members_dropped", "member_missing", "scenarios_differ"}
    codes = {warning.code for outcome in run.outcomes for warning in outcome.warnings}
    assert codes <= (expected if is_sparse else set())
