import json
from pathlib import Path

import pytest

from tests.house import M

EQUITIES = {"service": "equities"}
D1 = {"default": "D1"}
ADMIT = [
    {"type": "admit_member", "at": "2025-06-02", "member": "ALDER", "services": ["equities"]},
    {"type": "admit_member", "member": "DAMSON", "services": ["equities"]},
    {"type": "set_contribution", **EQUITIES, "member": "ALDER", "amount": 9 * M, "paid": True},
    {"type": "set_contribution", **EQUITIES, "member": "DAMSON", "amount": M, "paid": True},
]
NOTICE = {
    "type": "issue_default_notice",
    "at": "2025-06-10",
    **D1,
    "member": "DAMSON",
    "ground": "5(f)",
}
ATTRIBUTE = [
    {"type": type, **D1}
    for type in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses")
]


def loss(amount, **fields):
    return {"type": "record_loss", **D1, **EQUITIES, "amount": amount, **fields}


def told(answers):
    """Each line's status, or the code of its refusal, and then the codes of its warnings."""
    return [
        " ".join([x.get("code", x["status"]), *(each["code"] for each in x.get("warnings", ()))])
        for x in answers
    ]


@pytest.fixture
def run(cli):
    """Saves commands as a file, and runs it."""

    def run(commands, *flags, name="day.jsonl"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("\n".join(map(json.dumps, commands)), encoding="utf-8")
        return told(cli("run", name, "--json", *flags).lines)

    return run


@pytest.fixture
def waterfall(cli):
    return lambda: cli("state", "--json").json["defaults"]["D1"]["funds"]["equities"]
