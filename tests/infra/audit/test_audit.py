import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import pytest
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from backstop import Backstop
from domain.approvals.proposals import Authenticated
from domain.contributions import setting as contributions
from domain.parsing import parse_command
from infra.audit.audit import audit
from infra.audit.export import export
from infra.audit.signing import signer_of
from infra.wiring import wire
from tests.house import House
from tests.infra.audit.forger import Forger
from tests.test_cases import CASES, ROOT

KEY = Ed25519PrivateKey.generate()
CASE = ROOT / "tests/cases/waterfall/swapclear-default.yaml"
ROW = {"day": "2025-06-02", "scenario": "S1", "member": "ALDER", "loss": "5.00"}


def exported(db, path):
    with closing(wire(str(db), create=False)) as system:
        export(system.store, path, KEY)
    return path


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    with Backstop(folder / "log.db", create=True) as backstop:
        assert backstop.run(CASE).ok
        losses = {"type": "record_stress_losses", "service": "swapclear", "rows": [ROW]}
        assert backstop.submit(losses | {"by": "Olive"}).status == "accepted"
    return exported(folder / "log.db", folder / "bundle.zip")


@pytest.fixture
def db(original, tmp_path):
    return Path(shutil.copy(original.with_name("log.db"), tmp_path / "backstop.db"))


@pytest.mark.parametrize("case", CASES, ids=lambda path: str(path.relative_to(ROOT)))
def test_every_case_is_decided_the_same_again(case, tmp_path):
    with Backstop(":memory:") as backstop:
        outcomes = backstop.run(case).outcomes
        export(backstop._store, tmp_path / "bundle.zip", KEY)
    findings = audit(tmp_path / "bundle.zip", signer=signer_of(KEY))
    assert (findings.faults, findings.differences) == ([], [])
    assert findings.commands == len(outcomes)


def test_approvals_and_undated_commands_are_decided_the_same_again(tmp_path):
    house = House(tmp_path / "log.db")
    house.join("swapclear", ALDER=300, BIRCH=100, DAMSON=100)
    house.do("set_four_eyes", required=True)
    with closing(wire(str(tmp_path / "log.db"), create=False)) as system:

        def signed(person, type, name, **fields):
            command = parse_command({"type": type, "id": type + name, "proposal": name, **fields})
            signed = command.model_copy(update={"by": Authenticated(person)})
            assert system.writer.submit(signed).status == "accepted"

        notice = {"type": "issue_default_notice", "default": "D1", "member": "DAMSON"}
        for name, at in (("P1", "2025-06-10"), ("P2", None), ("P3", None)):
            step = notice | {"ground": "5(a)"} if at else {"type": "set_four_eyes", "required": 0}
            signed("olive", "propose", name, command=step, at=at)
            if name == "P2":
                signed("arthur", "reject", name)
            else:
                signed(
                    "arthur", "approve", name, figures=house.events("step_proposed")[-1]["figures"]
                )
    house.backstop.close()
    findings = audit(exported(tmp_path / "log.db", tmp_path / "bundle.zip"))
    assert (findings.faults, findings.differences, findings.commands) == ([], [], 13)


def test_an_auditor_needs_only_the_bundle(cli, db, tmp_path):
    state, made = cli("state", "--json").json, cli("export", "out.zip", "--json")
    assert "made the signing key" in made.err
    assert made.json["hash"] == cli("verify", "--json").json["head"]["hash"]
    db.unlink()
    shutil.rmtree(tmp_path / "config")
    told = cli("audit", "out.zip", "--signer", made.json["signer"], "--head", made.json["hash"])
    assert told.status == 0 and "(as expected)" in told.out and "every command gives" in told.out
    assert "not checked" in cli("audit", "out.zip").out
    ZipFile("out.zip").extractall("unpacked")
    assert cli("audit", "unpacked", "--keep", "kept.db", "--json").json["sound"]
    assert cli("state", "--db", "kept.db", "--json").json == state
    assert cli("verify", "--db", "kept.db").status == 0
    assert cli("audit", "unpacked", "--keep", "kept.db").status == 2
    assert sorted(each.name for each in tmp_path.iterdir()) == ["kept.db", "out.zip", "unpacked"]


def test_an_empty_log_is_a_sound_bundle(cli):
    Backstop("backstop.db", create=True).close()
    assert cli("export").status == 0
    assert cli("audit", "backstop-bundle.zip", "--json").json["events"] == 0


def script(bundle, signer):
    # Isolated, so that it could not import Backstop from the folder if it tried.
    command = [sys.executable, "-I", ROOT / "examples/check_bundle.py", bundle, signer]
    return subprocess.run(command, capture_output=True, text=True, cwd=bundle.parent)


def test_a_short_independent_script_checks_the_chain_and_adds_up_the_ledger(original, tmp_path):
    done = script(original, signer_of(KEY))
    assert done.returncode == 0, done.stderr
    assert "fund/rates/swapclear/ALDER/unfunded 320000000.00" in done.stdout
    assert "not signed" in script(original, signer_of(Ed25519PrivateKey.generate())).stderr
    forger = Forger(original)
    change("events.jsonl", b'"400000000.00"', b'"400000000.01"')(forger)
    assert "does not match" in script(forger.write(tmp_path / "x.zip"), signer_of(KEY)).stderr


def change(name, old, new):
    def tamper(forger):
        assert old in forger.files[name]
        forger.files[name] = forger.files[name].replace(old, new, 1)

    return tamper


def lines(name, edit):
    def tamper(forger):
        forger.files[name] = b"".join(edit(forger.files[name].splitlines(keepends=True)))

    return tamper


def bulk(forger):
    return next(name for name in forger.files if name.startswith("bulk/"))


def rewritten(forger):
    forger.data("capped_amount_set")["rule"] = "99"
    forger.chain()


TAMPERING = {
    "a figure": (change("events.jsonl", b"400000000.00", b"400000000.01"), "match its hash"),
    "an event removed": (lines("events.jsonl", lambda x: x[:4] + x[5:]), "follows position"),
    "an event repeated": (lines("events.jsonl", lambda x: x[:5] + x[4:]), "follows position"),
    "a cut tail": (lines("events.jsonl", lambda x: x[:-1]), "the signed head is at"),
    "a whole new chain": (rewritten, "the signed head is at"),
    "a command": (change("commands.jsonl", b"ALDER", b"ALDEN"), "does not match its seal"),
    "a command lost": (lines("commands.jsonl", lambda x: x[:-1]), "is missing"),
    "a command added": (lines("commands.jsonl", lambda x: x + x[-1:]), "no event seals"),
    "bulk data": (lambda f: f.files.update({bulk(f): b"x"}), "the bulk data"),
    "bulk data lost": (lambda f: f.files.pop(bulk(f)), "the bulk data"),
    "a rulebook": (change("rulebooks/1.json", b"GBP", b"EUR"), "is not the rulebook"),
    "a rulebook lost": (lambda f: f.files.pop("rulebooks/1.json"), "has no rulebooks/1.json"),
    "a file added": (lambda f: f.files.update({"../note.txt": b""}), "no event names"),
    "the manifest": (change("manifest.json", b'"exported_at": "2', b'"exported_at": "1'), "sign"),
    "the signature": (lambda f: f.files.update({"manifest.sig": b"0"}), "its signature"),
    "no signature": (lambda f: f.files.pop("manifest.sig"), "has no manifest.sig"),
    "a long line": (lines("events.jsonl", lambda x: [b" " * 10**6, *x]), "longer than the limit"),
    "another signer": (lambda f: f.chain(Ed25519PrivateKey.generate()), "is signed by"),
}


@pytest.mark.parametrize(("tamper", "told"), TAMPERING.values(), ids=TAMPERING)
def test_any_tampering_is_a_fault(original, cli, tamper, told):
    forger = Forger(original)
    tamper(forger)
    done = cli("audit", forger.write("x.zip"), "--signer", signer_of(KEY), "--keep", "kept.db")
    assert (done.status, done.out) == (1, "")
    assert told in done.err
    assert not Path("kept.db").exists()


def test_a_figure_that_the_signer_rewrote_is_found_by_deciding_again(original, cli):
    head = json.loads(Forger(original).files["manifest.json"])["hash"]
    forger = Forger(original)
    forger.data("contribution_set")["fund_amount"] = "1.00"
    forger.chain(KEY).write("x.zip")
    done = cli("audit", "x.zip", "--json")
    assert (done.status, done.json["faults"]) == (1, [])
    [found] = done.json["differences"]
    assert (found["type"], found["figure"]) == ("set_contribution", "contribution_set.fund_amount")
    assert (found["recorded"], found["today"]) == ("1.00", "400000000.00")
    assert "is recorded as 1.00, and today's code gives 400000000.00" in cli("audit", "x.zip").out
    assert "no event with the kept hash" in cli("audit", "x.zip", "--head", head).err


@pytest.mark.parametrize(
    ("type", "fields", "today"),
    [
        ("record_loss", {"default": "D9"}, "a refusal (unknown_default)"),
        ("record_loss", {"colour": "red"}, "a malformed command"),
        ("record_loss", {"at": "2025-06-30T00:00:00Z"}, "2025-06-30"),
        ("set_contribution", {"paid": False}, "None"),
    ],
)
def test_one_difference_does_not_spread(original, tmp_path, type, fields, today):
    forger = Forger(original)
    forger.command(type)["command"] |= fields
    found = audit(forger.chain(KEY).write(tmp_path / "x.zip")).differences
    assert {each.command for each in found} == {forger.command(type)["id"]}
    assert today in str(found[0].today)


def test_a_history_that_trips_a_guard_when_decided_again_is_reported(tmp_path):
    with Backstop(":memory:") as backstop:
        assert backstop.run(CASE.with_name("two-funds.yaml")).ok
        export(backstop._store, tmp_path / "a.zip", KEY)
    forger = Forger(tmp_path / "a.zip")
    met = [e["data"]["application"] for e in forger.events if e["type"] == "backstop.loss_met.v1"]
    # A contribution that gives one amount and meets another, in one currency.
    next(x for x in met if x["layer"] == "defaulter_contribution")["source"]["amount"] = "1.00"
    found = audit(forger.chain(KEY).write(tmp_path / "b.zip")).differences
    outcomes = [each.today for each in found if each.figure == "the outcome"]
    assert outcomes and outcomes[0].startswith("a failure: ")


def test_a_sealed_bid_that_the_signer_changed_is_found(tmp_path):
    case = next(each for each in CASES if "type: submit_bid" in each.read_text(encoding="utf-8"))
    with Backstop(":memory:") as backstop:
        backstop.run(case)
        export(backstop._store, tmp_path / "x.zip", KEY)
    forger = Forger(tmp_path / "x.zip")
    [fields] = forger.command("submit_bid")["fields"].values()
    [bid] = fields["bids"].values()
    bid["price"] = "-0.01"
    first = audit(forger.chain(KEY).write(tmp_path / "x.zip")).differences[0]
    assert (first.type, first.recorded) == ("submit_bid", "-0.01")


def test_a_history_that_gives_no_read_models_is_reported_and_not_kept(original, cli):
    forger = Forger(original)
    forger.data("rule19_certificate_issued")["default"] = "D9"
    done = cli("audit", forger.chain(KEY).write("x.zip"), "--keep", "kept.db")
    assert done.status == 1 and "is recorded as D9" in done.out and "none is kept" in done.err
    assert not Path("kept.db").exists()


def test_a_name_that_the_signer_changed_is_a_fault(original, tmp_path):
    forger = Forger(original)
    forger.events[-1]["commandby"] = "Arthur"
    assert "its seal" in audit(forger.chain(KEY).write(tmp_path / "x.zip")).faults[0]


def test_a_change_in_the_code_is_reported_figure_by_figure(original, monkeypatch):
    real = contributions.set_contribution

    def a_penny_more(books, fund, service, member, amount, **rest):
        real(books, fund, service, member, amount + (member == "ALDER"), **rest)

    monkeypatch.setattr(contributions, "set_contribution", a_penny_more)
    found = audit(original).differences
    assert len({each.command for each in found}) == 1
    figures = {each.figure: (each.recorded, each.today) for each in found}
    assert figures["contribution_set.amount"] == ("400000000.00", "400000000.01")


def test_a_damaged_log_is_not_signed_but_stale_read_models_do_not_matter(cli, db):
    with closing(sqlite3.connect(db, isolation_level=None)) as raw:
        raw.execute("DELETE FROM view_rows")
        assert cli("export", "a.zip").status == 0
        raw.execute("DELETE FROM stored_events WHERE position = 5")
    done = cli("export", "b.zip")
    assert done.status == 1 and "nothing is exported" in done.err
    assert not list(db.parent.glob("*b.zip*"))


def test_export_keeps_its_key_and_replaces_nothing_unasked(cli, db, tmp_path):
    first = cli("export", "a.zip", "--json").json
    assert (tmp_path / "config/backstop/signing-key.pem").stat().st_mode & 0o077 == 0
    assert "--force" in cli("export", "a.zip").err
    assert cli("export", "a.zip", "--force", "--json").json["signer"] == first["signer"]
    assert "is not a bundle" in cli("export", db, "--force").err
    assert "no folder" in cli("export", "nowhere/a.zip").err
    assert cli("export", "b.zip", "--key", "absent.pem").status == 2
    assert "not an Ed25519" in cli("export", "b.zip", "--key", "a.zip").err


def test_a_key_may_have_a_passphrase(cli, db, monkeypatch):
    locked = pem.BestAvailableEncryption(b"secret")
    Path("k.pem").write_bytes(KEY.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, locked))
    assert "needs its passphrase" in cli("export", "--key", "k.pem").err
    monkeypatch.setenv("BACKSTOP_SIGNING_PASSPHRASE", "secret")
    assert cli("export", "--key", "k.pem", "--json").json["signer"] == signer_of(KEY)


def test_what_is_no_bundle_is_malformed(cli, db, original):
    Path("cut.zip").write_bytes(original.read_bytes()[:-99])
    later = Forger(original)
    change("manifest.json", b'"format": 1', b'"format": 2')(later)
    for path in ("absent.zip", db, "cut.zip", ".", later.write("later.zip")):
        assert cli("audit", path).status == 2
