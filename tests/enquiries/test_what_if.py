import pytest

from domain.core.errors import Malformed
from domain.parsing import parse_command
from enquiries.diff import diff
from enquiries.past import NOW
from enquiries.what_if import what_if
from infra.api import point
from infra.files.command_files import read_command_file
from infra.wiring import file_readers
from projections.changes import Changed, changes
from projections.state import document
from tests.enquiring import MM, ROOT, SWAPCLEAR, sources_of, store_of
from tests.house import House
from tests.test_cases import CASES

NOTICE = {"type": "issue_default_notice", "default": "D1", "member": "D", "ground": "5(a)"}


def tried(house, *commands, at=NOW, **options):
    before = list(house.backstop.events()), house.state()
    parsed = [parse_command(each) for each in commands]
    result = what_if(store_of(house), sources_of(house), parsed, at, **options)
    assert (list(house.backstop.events()), house.state()) == before
    return result


def step(type, **fields):
    return {"type": type, "default": "D1", **fields}


@pytest.mark.parametrize("case", CASES[::8], ids=lambda path: str(path.relative_to(ROOT)))
def test_it_gives_what_a_run_gives_from_the_present_and_from_the_past(case):
    house = House()
    with house.backstop:
        file = read_command_file(case, file_readers(house.backstop._system.staging))
        commands = [entry.command for entry in file.entries]
        asked = store_of(house), sources_of(house), commands
        foreseen = what_if(*asked)
        assert house.state()["position"] == 0
        run = house.backstop.run(case)
        assert (foreseen.outcomes, document(foreseen.state)) == (run.outcomes, house.state())
        if any(command.type == "correct" for command in commands):
            return  # A correction can be tried only on the present.
        half = len(commands) // 2
        again = what_if(*asked, point(position=run.outcomes[half].position))
        assert document(again.state) == house.state()
        assert [x.status for x in again.outcomes].count("duplicate") == half + 1


def test_a_refusal_leaves_nothing_behind_and_keeps_what_came_before(house):
    house.join("equities", A=100, D=10)
    house.do("set_capped_amount", fund="equities", amount=5)
    commands = [
        NOTICE,
        step("record_loss", service="equities", amount=50),
        step("certify_default_loss"),
        step("attribute_losses"),  # pays the Capped Amount, and then wants a certificate
        step("issue_rule19_certificate"),
        step("attribute_losses"),
    ]
    stopped = tried(house, *commands)
    assert [x.code for x in stopped.outcomes] == [None, None, None, "certificate_required"]
    assert stopped.state.funds["equities"].capped_amount == 5_00
    waterfall = tried(house, *commands, keep_going=True).state.defaults["D1"].funds["equities"]
    assert (waterfall.applied["capped_amount"], waterfall.borne) == (5_00, {"A": 35_00})


def test_it_needs_no_second_person(house):
    house.join("equities", A=100, D=10)
    house.do("set_four_eyes", required=True)
    house.refused("approval_required", **NOTICE)
    assert tried(house, NOTICE).state.defaults["D1"].member == "D"


def test_a_past_state_can_take_another_course(house):
    house.backstop.run(SWAPCLEAR)
    loss = step("record_loss", service="swapclear", amount=600_000_000)
    result = tried(house, loss, step("certify_default_loss"), at=point(as_of="2025-06-10"))
    assert (
        Changed(
            ("services", "swapclear", "members", "DAMSON", "funded"),
            "200000000.00",
            "100000000.00",
            -100 * MM,
        )
        in result.changes
    )


def test_ids_repeat_and_conflict_as_in_a_run(house):
    house.do("set_capped_amount", id="c1", fund="rates", amount=1)
    same = {"type": "set_capped_amount", "id": "c1", "at": house.at, "fund": "rates", "amount": 1}
    new = same | {"id": "c2"}
    result = tried(house, same, same | {"amount": 2}, new, new, keep_going=True)
    assert [x.code or x.status for x in result.outcomes] == [
        "duplicate",
        "id_conflict",
        "accepted",
        "duplicate",
    ]


def test_a_diff_gives_the_figures_and_the_commands_between(house):
    house.backstop.run(SWAPCLEAR)
    store, day = store_of(house), point(as_of="2025-06-11")
    found = diff(store, day)
    by = {".".join(each.place): each.by // MM for each in found.changes}
    assert by["defaults.D1.funds.rates.uncovered"] == -160
    assert by["defaults.D1.funds.rates.borne.CEDAR"] == 30
    assert [(x.events[-1], x.undone) for x in found.commands] == [
        ("calls_settled", False),
        ("losses_attributed", False),
    ]
    backwards = diff(store, NOW, day)
    assert [-x.by for x in backwards.changes] == [x.by for x in found.changes]
    assert [x.undone for x in backwards.commands] == [True, True]
    assert diff(store, NOW).changes == []


def test_a_diff_by_business_time_finds_a_backdated_command(house):
    house.join("equities", A=1)
    house.do("set_capped_amount", id="late", at="2025-06-20", fund="rates", amount=1)
    house.do("set_capped_amount", id="early", at="2025-06-05", fund="equities", amount=2)
    found = diff(store_of(house), point(as_of="2025-06-10"))
    assert [x.id for x in found.commands] == ["late"]
    assert [x.place for x in found.changes] == [("funds", "rates", "capped_amount")]


def test_a_members_diff_has_its_own_figures_alone(house):
    house.backstop.run(SWAPCLEAR)
    found = diff(store_of(house), point(position=0), member="BIRCH")
    assert {x.place[-1]: x.by // MM for x in found.changes} == {
        "determined": 250,
        "unfunded": 200,
        "BIRCH": 300,
    }
    assert found.commands == []
    with pytest.raises(Malformed, match="no member 'ELM'"):
        diff(store_of(house), NOW, member="ELM")


def test_a_missing_amount_is_zero_and_a_name_is_no_amount():
    after = {"position": 3, "d": {"member": "1.00", "loss": "0.00", "borne": {"member": "2.00"}}}
    assert changes({"position": 0}, after) == [
        Changed(("d", "member"), None, "1.00", None),
        Changed(("d", "borne", "member"), "0.00", "2.00", 200),
    ]
