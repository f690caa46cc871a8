"""Strict mode, and a preview's figures, on their own and under four eyes."""

import pytest

from consumers.log.aggregates import Aggregates
from domain.approvals.figures import effects_of, fingerprint
from domain.approvals.proposals import Authenticated
from domain.decide import try_out
from domain.model.books import Books
from domain.parsing import parse_command
from tests.house import M

MISSPELT = {"default": "D1", "service": "equities", "amount": M, "account": "House"}


@pytest.fixture
def house(house):
    house.join("equities", ALDER=9 * M, BIRCH=9 * M, DAMSON=M)
    house.default("DAMSON")
    return house


def signed(house, person, **fields):
    command = parse_command({"id": f"{fields['type']}-{person}", **fields})
    signed = command.model_copy(update={"by": Authenticated(person)})
    return house.backstop._system.writer.submit(signed)


def previewed(house, **fields):
    command, system = parse_command({"at": house.at, **fields}), house.backstop._system
    books = Books(Aggregates(system.store).load, system.writer.sources, command.at)
    try_out(command, books)
    return fingerprint(effects_of(books.changes, books.local))


def test_a_warning_must_be_confirmed_by_its_own_code(house):
    house.do("set_strict", required=True)
    for confirm in ([], ["future_date"]):
        refusal = house.refused("confirmation_required", "record_loss", **MISSPELT, confirm=confirm)
        assert [warning.code for warning in refusal.warnings] == ["new_account"]
    accepted = house.do("record_loss", **MISSPELT, id="L", confirm=["new_account"])
    assert accepted.warnings == refusal.warnings
    assert house.submit("record_loss", **MISSPELT, id="L").status == "duplicate"


def test_strict_mode_can_be_lifted_and_back_dating_does_not_escape_it(house):
    house.backstop.submit({"type": "set_strict", "required": True})
    house.refused("confirmation_required", "record_loss", **MISSPELT)
    house.backstop.submit({"type": "set_strict", "required": False})
    assert house.do("record_loss", **MISSPELT).warnings


def test_a_command_is_refused_if_its_figures_are_not_those_previewed(house):
    house.do("record_loss", default="D1", service="equities", amount=4 * M)
    figures = previewed(house, type="certify_default_loss", default="D1")
    house.do("record_margin_cover", default="D1", service="equities", amount=M)
    house.refused("figures_changed", "certify_default_loss", default="D1", expected_figures=figures)
    figures = previewed(house, type="certify_default_loss", default="D1")
    house.do("certify_default_loss", default="D1", expected_figures=figures)


def test_a_proposer_confirms_and_the_approver_is_told(house):
    house.do("set_strict", required=True)
    house.do("set_four_eyes", required=True)
    step = {"type": "issue_default_notice", "default": "D2", "member": "BIRCH", "ground": "5(a)"}
    proposal = {"type": "propose", "at": "2152-06-10", "proposal": "P", "command": step}
    assert signed(house, "ann", **proposal).code == "confirmation_required"
    proposal["confirm"] = ["future_date"]
    stale = previewed(house, **step)
    assert signed(house, "ann", **proposal, expected_figures=stale).code == "figures_changed"
    figures = previewed(house, **step, at="2152-06-10")
    assert signed(house, "ann", **proposal, expected_figures=figures).status == "accepted"
    approval = signed(house, "bob", type="approve", proposal="P", figures=figures)
    assert (approval.status, [x.code for x in approval.warnings]) == ("accepted", ["future_date"])
