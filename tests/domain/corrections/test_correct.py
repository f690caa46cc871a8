"""Voiding, replacing and inserting. The figures are model-worked from Rules 15, 21 and E9."""

from decimal import Decimal

import pytest

from domain.core.errors import Malformed
from domain.defaults import close_out
from tests.house import House, M
from tests.slips import balances

D1 = {"default": "D1"}
EQUITIES = {"service": "equities"}
LOSS = {"type": "record_loss", **D1, **EQUITIES}


def correct(house, id=None, **fields):
    return house.do("correct", id=id, reason="A slip", **fields)


def column(house, name, service="equities"):
    return {member: x / M for member, x in house.members(service, name).items() if x}


def borne(house):
    return {member: x / M for member, x in house.waterfall("equities")["borne"].items()}


def standings(house):
    return {x["id"]: x["standing"] for x in house.backstop.history() if x["corrections"]}


@pytest.fixture
def lost(house):
    """DAMSON's own 20m leaves 70m of a loss of 90m, which is shared three to one."""
    house.join("equities", ALDER=60 * M, BIRCH=20 * M, DAMSON=20 * M)
    house.default("DAMSON", at="2025-06-10", id="notice")
    house.do(**LOSS, amount=90 * M, id="loss")
    for step in ("certify_default_loss", "issue_rule19_certificate", "attribute_losses"):
        house.do(step, **D1, id=step)
    return house


@pytest.fixture
def paid(lost):
    """The fall is 90%, so 54m and 18m are called and paid."""
    lost.do("call_unfunded", **D1, **EQUITIES, id="call")
    lost.do("settle_calls", **EQUITIES, at="2025-06-11", id="settle")
    return lost


def test_an_insertion_goes_after_the_last_command_dated_no_later(lost):
    cover = {"type": "record_margin_cover", **D1, **EQUITIES, "amount": 30 * M}
    early = lost.refused(
        "correction_conflicts", "correct", reason="x", insert=[cover | {"at": "2025-06-09"}]
    )
    assert "correction-1.1 (record_margin_cover, 2025-06-09)" in early.message
    correct(lost, insert=[cover | {"at": "2025-06-10", "before": "loss", "id": "cover"}])
    assert borne(lost) == {"ALDER": 30, "BIRCH": 10}
    assert standings(lost) == {"cover": "inserted"}


def test_every_conflict_is_named_and_nothing_changes(paid):
    refusal = paid.refused("correction_conflicts", "correct", reason="x", void=["notice"])
    later = ["loss", "certify_default_loss", "issue_rule19_certificate", "attribute_losses", "call"]
    assert [id for id in later if f"{id} (" in refusal.message] == later
    correct(paid, void=["notice", *later])
    assert paid.state()["defaults"] == {}
    # What they paid for a default that never was is all owed back.
    assert column(paid, "due") == {"ALDER": -54, "BIRCH": -18}
    paid.do("settle_calls", **EQUITIES)
    assert (column(paid, "due"), column(paid, "unfunded")) == ({}, {})
    assert column(paid, "funded") == {"ALDER": 60, "BIRCH": 20, "DAMSON": 20}


def test_members_that_paid_too_little_still_owe_the_rest(paid):
    correct(paid, replace={"loss": LOSS | {"amount": 96 * M}})
    assert column(paid, "unfunded") == {"ALDER": 54, "BIRCH": 18}
    assert column(paid, "due") == {"ALDER": Decimal("3.6"), "BIRCH": Decimal("1.2")}


def test_a_settlement_that_is_replaced_is_worked_out_again(paid):
    settle = {"type": "settle_calls", **EQUITIES}
    correct(paid, replace={"loss": LOSS | {"amount": 70 * M}, "settle": settle})
    assert (column(paid, "unfunded"), column(paid, "due")) == ({"ALDER": 42, "BIRCH": 14}, {})


def test_a_payment_that_was_never_due_is_owed_back_and_a_repayment_is_owed_again(house):
    alder = {**EQUITIES, "member": "ALDER"}
    house.join("equities", ALDER=10 * M)
    house.do("set_contribution", **alder, amount=15 * M, id="up")
    house.do("record_payment", **alder, amount=5 * M)
    correct(house, "first", replace={"up": {"type": "set_contribution", **alder, "amount": 12 * M}})
    assert (column(house, "funded"), column(house, "due")) == ({"ALDER": 15}, {"ALDER": -3})
    house.do("record_repayment", **alder, amount=3 * M)
    correct(house, void=["first"])
    assert (column(house, "funded"), column(house, "due")) == ({"ALDER": 12}, {"ALDER": 3})


def test_a_repayment_of_what_the_loss_has_turned_out_to_need_is_owed_outright(house):
    alder = {**EQUITIES, "member": "ALDER"}
    house.join("equities", ALDER=10 * M, DAMSON=0)
    house.default("DAMSON")
    house.do(**LOSS, amount=1 * M, id="loss")
    house.attribute()
    house.do("set_contribution", **alder, amount=4 * M)
    house.do("record_repayment", **alder, amount=5 * M)
    correct(house, replace={"loss": LOSS | {"amount": 8 * M}})
    # It held 2m and was paid 5m, so it owes 3m, as well as the 4m that it is to hold.
    assert (column(house, "funded"), column(house, "due")) == ({}, {"ALDER": 7})
    house.do("set_contribution", **alder, amount=1 * M)
    assert column(house, "due") == {"ALDER": 4}
    house.do("settle_calls", **EQUITIES)
    assert (column(house, "funded"), column(house, "due")) == ({"ALDER": 1}, {})


def test_interest_on_a_contribution_that_was_never_paid_is_owed_back(house):
    held = {"type": "set_contribution", **EQUITIES, "member": "ALDER", "paid": True}
    house.do("admit_member", member="ALDER", services=["equities"], at="2025-03-03")
    house.do(**held, amount=73 * M, id="held")
    april = {"first_day": "2025-04-01", "last_day": "2025-04-30"}
    house.do("pay_interest", **EQUITIES, **april, rate="0.04", at="2025-05-01")
    correct(house, replace={"held": held | {"amount": 36_500_000}})
    # E6: 73m x 4% x 30 / 365 = 240,000 was paid, and half of that was due.
    assert house.members("equities", "due") == {"ALDER": 120_000}


def test_unfunded_money_that_was_returned_is_not_returned_twice(paid):
    paid.do("complete_default_management", **D1, fund="equities")
    paid.do("return_unfunded", **D1, **EQUITIES, paid=True)
    correct(paid, "lower", replace={"loss": LOSS | {"amount": 70 * M}})
    assert (column(paid, "unfunded"), column(paid, "due")) == ({}, {})
    # With no call, all that they paid was owed back, and they have had it.
    correct(paid, void=["call"])
    assert (column(paid, "unfunded"), column(paid, "due")) == ({}, {})


def test_a_correction_can_be_voided_replaced_and_restored(lost):
    correct(lost, "first", replace={"loss": LOSS | {"amount": 60 * M}})
    correct(lost, "second", void=["first"])
    assert borne(lost) == {"ALDER": Decimal("52.5"), "BIRCH": Decimal("17.5")}
    assert standings(lost) == {"loss": "stands", "first": "voided"}
    correct(lost, "third", void=["second"])
    assert borne(lost) == {"ALDER": 30, "BIRCH": 10}
    meant = {"type": "correct", "reason": "40m", "replace": {"loss": LOSS | {"amount": 40 * M}}}
    correct(lost, "fourth", replace={"first": meant})
    assert borne(lost) == {"ALDER": 15, "BIRCH": 5}
    assert standings(lost)["first"] == "replaced"
    correct(lost, replace={"first": meant | {"replace": {"loss": LOSS | {"amount": 28 * M}}}})
    assert borne(lost) == {"ALDER": 6, "BIRCH": 2}
    correct(lost, void=["first"])
    assert lost.waterfall("equities")["loss"] == 90 * M


def test_a_correction_that_a_later_one_has_built_on_is_voided_only_with_it(lost):
    correct(lost, "first", replace={"loss": LOSS | {"amount": 60 * M}})
    correct(lost, "second", replace={"loss": LOSS | {"amount": 24 * M}})
    stale = lost.refused("correction_conflicts", "correct", reason="x", void=["first"])
    assert "changed loss again" in stale.message
    correct(lost, void=["first", "second"])
    assert lost.waterfall("equities")["loss"] == 90 * M


def test_the_old_and_the_new_wording_are_both_duplicates(lost):
    payment = {"type": "set_capped_amount", "fund": "rates", "amount": 5, "at": "2025-06-03"}
    correct(lost, replace={"loss": LOSS | {"amount": 60 * M}}, insert=[payment | {"id": "new"}])
    for amount, status in ((90, "duplicate"), (60, "duplicate"), (70, "refused")):
        assert lost.submit(**LOSS, amount=amount * M, id="loss").status == status
    assert lost.backstop.submit(payment | {"id": "new"}).status == "duplicate"
    assert lost.backstop.submit(payment | {"id": "new", "amount": 6}).code == "id_conflict"
    correct(lost, void=["new"])
    [warning] = lost.backstop.submit(payment | {"id": "new"}).warnings
    assert (warning.code, lost.state()["funds"]["rates"]["capped_amount"]) == (
        "voided_duplicate",
        "0.00",
    )


def test_it_is_never_out_of_order_and_leaves_no_date_behind(lost):
    correct(lost, at="2052-01-01", replace={"loss": LOSS | {"amount": 60 * M}})
    steps = {each["command"]: each for each in lost.backstop.deadlines(on="2025-06-10")}
    assert "2052" not in str(steps["call_unfunded"])
    correct(lost, at="2020-01-01", replace={"loss": LOSS | {"amount": 40 * M}})
    lost.do(**LOSS, amount=M, at="2025-06-10")
    assert lost.waterfall("equities")["loss"] == 41 * M


def test_with_its_only_command_void_a_log_is_as_an_empty_one(house):
    house.do("admit_member", member="ALDER", services=["equities"], id="only")
    correct(house, void=["only"])
    assert house.state() | {"position": 0} == House().state()
    house.do("adopt_rulebook", edition="2013", at="2014-01-06")
    house.join("commodities", ALDER=M)


@pytest.mark.parametrize(
    ("code", "fields"),
    [
        ("unknown_command", {"void": ["nothing"]}),
        ("unknown_command", {"replace": {"nothing": LOSS | {"amount": 1}}}),
        ("unknown_command", {"replace": {"loss": LOSS | {"amount": 1, "before": "nothing"}}}),
        ("id_conflict", {"insert": [LOSS | {"amount": 1, "id": "loss", "at": "2025-06-10"}]}),
        ("not_correctable", {"replace": {"loss": {"type": "set_four_eyes", "required": False}}}),
        (
            "not_correctable",
            {"replace": {"loss": {"type": "correct", "reason": "x", "void": ["notice"]}}},
        ),
    ],
)
def test_a_correction_that_cannot_be_made_is_refused(lost, code, fields):
    lost.refused(code, "correct", reason="x", **fields)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "at least one of"),
        ({"void": ["a", "a"]}, "a is named twice"),
        ({"insert": [LOSS | {"amount": 1}]}, r"insert\[1\] needs `at`"),
        ({"replace": {"a": LOSS | {"amount": 1, "id": "b"}}}, "keeps that id"),
        ({"replace": {"a": LOSS | {"amont": 1}}}, r"replace\.a.*did you mean amount"),
        ({"replace": {"a": {"type": "reject", "proposal": "P"}}}, "cannot be put into the past"),
    ],
)
def test_a_malformed_correction_names_its_fault(house, fields, cause):
    with pytest.raises(Malformed, match=cause):
        house.submit("correct", reason="x", **fields)


def test_what_a_later_release_decides_differently_is_shown_apart(house, monkeypatch):
    house.join("equities", ALDER=60 * M, BIRCH=20 * M, DAMSON=20 * M)
    house.default("DAMSON")
    house.do(**LOSS, amount=40 * M, id="loss")
    with monkeypatch.context() as earlier_release:
        decide = close_out.RecordLoss.decide
        earlier_release.setattr(
            close_out.RecordLoss,
            "decide",
            lambda self, books: decide(self.model_copy(update={"amount": 2 * self.amount}), books),
        )
        house.lose("equities", 4 * M)
    correct(house, replace={"loss": LOSS | {"amount": 60 * M}})
    [told] = house.backstop.explain("BIRCH")["corrections"]
    figure = next(each for each in told["figures"] if each["figure"] == "borne")
    # Its quarter of 28m, and then of 44m. The old fault accounts for a quarter of 4m.
    shown = [Decimal(figure[name]) / M for name in ("before", "after", "other_reasons")]
    assert shown == [7, 11, -1]
    assert balances(house.backstop)["fund/equities/equities/BIRCH/funded", "GBP"] == 9 * M
