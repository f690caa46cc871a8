"""Commands happen whole and once, whoever else is writing and whenever a process dies."""

import json
import random
import sqlite3
import time
from contextlib import closing

import pytest

from backstop import Backstop
from infra.store.sqlite import SqliteStore
from tests.house import House

CAP = {"id": "c1", "fund": "rates", "amount": 5}


def test_a_repeat_is_a_duplicate_however_it_is_spelt(house):
    first = house.do("set_capped_amount", **CAP)
    house.do("set_capped_amount", fund="rates", amount=9)
    again = house.submit("set_capped_amount", at="2025-06-02T08:00:00Z", **CAP | {"amount": "5.00"})
    assert (again.status, again.position) == ("duplicate", first.position)
    assert house.state()["funds"]["rates"]["capped_amount"] == "9.00"


def test_an_id_cannot_be_used_for_other_content(house):
    house.do("set_capped_amount", **CAP)
    house.refused("id_conflict", "set_capped_amount", **CAP | {"amount": 6})


def test_a_refusal_leaves_its_id_free(house):
    house.refused("unknown_fund", "set_capped_amount", **CAP | {"fund": "none"})
    assert list(house.backstop.events()) == []
    house.do("set_capped_amount", **CAP)


def write(path, commands):
    path.write_text("".join(json.dumps(each) + "\n" for each in commands))
    return path


def test_a_refusal_in_the_middle_of_a_batch_spoils_nothing(house, tmp_path):
    house.join("equities", A=100, X=10)
    house.default("X")
    steps = [
        {"type": "set_capped_amount", "at": "2025-06-03", "fund": "equities", "amount": 5},
        {"type": "record_loss", "default": "D1", "service": "equities", "amount": 45},
        {"type": "certify_default_loss", "default": "D1"},
        {"type": "attribute_losses", "default": "D1"},  # pays the Capped Amount, then is refused
        {"type": "issue_rule19_certificate", "default": "D1"},
        {"type": "attribute_losses", "default": "D1"},
    ]
    run = house.backstop.run(write(tmp_path / "steps.jsonl", steps), keep_going=True)
    assert [each.code for each in run.outcomes if each.code] == ["certificate_required"]
    applied = house.waterfall("equities")["applied"]
    assert applied == {"defaulter_contribution": 10, "capped_amount": 5, "funded": 30}


def test_a_failed_commit_is_forgotten(house, monkeypatch):
    house.join("equities", A=100)
    with monkeypatch.context() as patch:
        patch.setattr(SqliteStore, "put_rows", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            house.join("equities", B=50)
    house.join("equities", B=70)
    assert house.members("equities", "funded") == {"A": 100, "B": 70}


def test_a_writer_sees_what_another_wrote_in_between(tmp_path):
    one, other = House(tmp_path / "db"), House(tmp_path / "db")
    one.join("equities", A=100, X=1, Y=1)
    one.default("X")
    other.default("Y", "D2")
    one.lose("equities", 71)
    other.lose("equities", 71, "D2")
    assert one.waterfall("equities", "D2")["borne"] == {"A": 30}
    one.check()


def test_a_command_reads_no_more_events_however_long_the_log(tmp_path, monkeypatch):
    with Backstop(tmp_path / "db", create=True) as backstop:
        caps = ({"type": "set_capped_amount", "fund": "rates", "amount": n} for n in range(1200))
        assert backstop.run(write(tmp_path / "long.jsonl", caps)).ok
    rows = []
    connect = sqlite3.connect

    class Counting(sqlite3.Connection):
        def __init__(self, *args, **kwargs):
            super().__init__(*args, **kwargs)
            self.set_progress_handler(lambda: rows.append(1), 10)

    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, factory=Counting, **k))
    with Backstop(tmp_path / "db") as backstop:
        backstop.submit({"type": "set_capped_amount", "fund": "rates", "amount": 1})
        assert backstop.state()["funds"]["rates"]["capped_amount"] == "1.00"
    # Reading each of the 1,200 events would take several of SQLite's steps.
    assert 0 < len(rows) * 10 < 2400


def test_two_processes_lose_nothing_and_spend_a_contribution_once(tmp_path, spawn):
    house = House(tmp_path / "db")
    house.join("equities", A=600, B=400, X=0, Y=0)
    house.default("X", "DX")
    house.default("Y", "DY")
    runs = []
    for default in ("DX", "DY"):
        steps = [
            {"type": "record_loss", "at": "2025-06-03", "service": "equities", "amount": 4},
            {"type": "certify_default_loss"},
            {"type": "issue_rule19_certificate"},
            {"type": "attribute_losses"},
        ]
        file = write(tmp_path / default, [step | {"default": default} for step in steps] * 150)
        runs.append(spawn("run", file, "--db", "db", "--json"))
    for run in runs:
        out, err = run.communicate()
        assert (run.returncode, err, out.count("accepted")) == (0, "", 600)
    figures = [house.waterfall("equities", default) for default in ("DX", "DY")]
    assert sum(each["applied"]["funded"] for each in figures) == 1000
    assert sum(each["uncovered"] for each in figures) == 200
    house.check()


def test_processes_may_race_to_create_a_database(tmp_path, spawn):
    admit = {"type": "admit_member", "at": "2025-06-02", "services": ["equities"]}
    files = [write(tmp_path / name, [admit | {"member": name}]) for name in "ABC"]
    runs = [spawn("run", file, "--db", "db") for file in files]
    assert [run.communicate()[1] for run in runs] == ["", "", ""]
    assert set(House(tmp_path / "db").members("equities", "due")) == set("ABC")


def test_a_killed_process_leaves_whole_commands_and_a_rerun_finishes(tmp_path, spawn):
    house = House(tmp_path / "db")
    house.join("equities", A=0)
    step = {"type": "set_contribution", "at": "2025-06-03", "service": "equities", "member": "A"}
    file = write(tmp_path / "f", [step | {"amount": n, "paid": True} for n in range(1, 2501)])
    chance = random.Random(7)
    for _ in range(3):
        run = spawn("run", file, "--db", "db", "--json", env={"PYTHONUNBUFFERED": "1"})
        told = next((line for line in run.stdout if "accepted" in line), '{"position": 0}')
        time.sleep(chance.random() / 10)
        run.kill()
        run.wait()
        assert house.state()["position"] >= json.loads(told)["position"]
        assert house.members("equities", "due") == {"A": 0}  # never set and left unpaid
    assert house.backstop.run(file).ok
    assert house.members("equities", "funded") == {"A": 2500}
    with closing(house.backstop):
        assert house.backstop.verify().commands == 2502
        house.check()
