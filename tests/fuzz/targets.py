"""Each target tries one input. Bad input may raise only the error that names its fault."""

import json
from contextlib import redirect_stdout, suppress
from decimal import Decimal
from functools import cache
from hashlib import sha256
from io import BytesIO, TextIOWrapper
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from backstop import Backstop
from consumers.log.chain import check_link
from domain.core.errors import Damaged, Malformed
from domain.core.money import written
from domain.core.times import business_time
from domain.core.values import minor_units
from domain.parsing import parse_command
from domain.record import read_record
from domain.sizing.sheets import Sheet
from enquiries.audit.redecide import redecide
from infra.audit.audit import audit
from infra.audit.export import export
from infra.cli.main import main
from infra.files.command_files import read_command_file
from infra.files.documents import decode, parse_document, parse_json, read_document
from infra.files.rulebooks import edition, read_rulebook
from infra.risk.loading import with_sheets
from projections.views import Head
from tests.fuzz import tables
from tests.fuzz.mixing import mixed
from tests.fuzz.mutation import mutated, reshaped
from tests.infra.audit.forger import Forger
from tests.invariants import check_state
from tests.slips import CONTROLS, any_correction, cash_currencies, cash_moved, check_slip
from tests.test_cases import CASES, ROOT

KEY = Ed25519PrivateKey.from_private_bytes(bytes(32))
PLAIN_CASES = [path for path in CASES if "file:" not in path.read_text(encoding="utf-8")]
OF_A_DEFAULT = ("waterfall", "accounts", "auctions", "distribution", "closure", "recoveries")
TARGETS = {}


class Failure(Exception):
    pass


def fuzz(name, seed):
    with TemporaryDirectory(prefix="backstop-") as folder:
        try:
            TARGETS[name](Random(seed), Path(folder))
        except Exception as error:
            again = f"python -m tests.fuzz {name} --first {seed} --seeds 1"
            raise Failure(f"{name}, seed {seed}: {error!r:.300}\nRun it again: {again}") from error


def target(function):
    TARGETS[function.__name__] = function
    return function


@cache
def _commands_of(case):
    return [each.command.content() for each in read_command_file(case, {}).entries]


def _saved(path, content):
    path.write_bytes(content)
    return path


@target
def command_file(random, folder):
    case = random.choice(PLAIN_CASES)
    name, content = random.choice(
        [
            ("a.yaml", case.read_bytes()),
            ("a.yaml", case.read_text(encoding="utf-8").encode("utf-16")),
            ("a.json", json.dumps({"commands": _commands_of(case)}, indent=1).encode()),
            ("a.jsonl", "\n".join(map(json.dumps, _commands_of(case))).encode()),
        ]
    )
    try:
        read_command_file(_saved(folder / name, mutated(random, content)), {})
    except Malformed as error:
        assert str(error).startswith(str(folder / name)), "an error names its file"


@target
def json_message(random, folder):
    """Whatever we read, the standard library reads alike, and so does our reader of files."""
    content = json.dumps(random.choice(_commands_of(random.choice(PLAIN_CASES)))).encode()
    with suppress(Malformed):
        text = decode(mutated(random, content), "message")
        data = parse_json(text, "message").data
        assert data == json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
        assert not isinstance(data, dict) or data == parse_document(text, "file").data
        command = parse_command(data)
        assert parse_command(command.content()).content() == command.content()


@target
def amount_and_time(random, folder):
    amount = mutated(random, random.choice([b"1250000.50", b"-1_000e2"])).decode(errors="replace")
    with suppress(ValueError):
        pence = minor_units(amount)
        assert Decimal(written(pence)) == Decimal(amount.strip())
    time = mutated(random, b"2025-03-30T01:30:00.5+01:00").decode(errors="replace")
    with suppress(ValueError):
        moment = business_time(time)
        assert business_time(moment.isoformat()) == moment


@target
def commands_in_a_case(random, folder):
    """Odd commands that are well formed reach the rules, which must accept or refuse them."""
    commands = _commands_of(random.choice(PLAIN_CASES))
    with Backstop(":memory:") as backstop:
        for command in commands:
            odd = [reshaped(random, command, commands) for _ in range(3) if random.random() < 0.15]
            for each in (*odd, command):
                with suppress(Malformed):
                    backstop.submit(each)
        _check(backstop)


def _check(backstop):
    check_state(backstop.state())
    assert backstop.verify().faults == []
    assert list(redecide(backstop._store, backstop._system.writer.sources)) == []


@target
def cases_mixed(random, folder):
    """Whatever order the mechanisms meet in, the books hold and every question has an answer."""
    others = [command for case in PLAIN_CASES for command in _commands_of(case)]
    whole = [ROOT / "examples/whole-default.yaml"] * 10
    with Backstop(db := folder / "a.db", create=True) as backstop:
        for command in mixed(random, _commands_of(random.choice([*PLAIN_CASES, *whole])), others):
            with suppress(Malformed):
                backstop.submit(command)
        _check(backstop)
    _ask_everything(db, folder)


@target
def corrected_slip(random, folder):
    """A case with a slip, once corrected, is the case."""
    commands = _commands_of(case := random.choice(PLAIN_CASES))
    if "at" in commands[0] and not CONTROLS & {each["type"] for each in commands}:
        check_slip(case, random.randrange(len(commands)), random)


@target
def corrections_mixed(random, folder):
    """Whatever is corrected, and however often, the books hold and cash that has moved stays so."""
    others = [x for case in PLAIN_CASES for x in _commands_of(case) if x["type"] not in CONTROLS]
    commands, accepted = _commands_of(random.choice(PLAIN_CASES)), []
    with Backstop(db := folder / "a.db", create=True) as backstop:
        for number, command in enumerate(mixed(random, commands, others)):
            with suppress(Malformed):
                if backstop.submit(command := command | {"id": f"c{number}"}).status == "accepted":
                    accepted += [command] if command.get("at") else []
                if accepted and random.random() < 0.3:
                    fix = any_correction(random, accepted) | {"id": f"fix{number}"}
                    accepted += [fix] if _keeps_cash(backstop, fix) else []
        _check(backstop)
        assert backstop.replay(from_start=True) == backstop.state()
    _ask_everything(db, folder)


def _keeps_cash(backstop, fix):
    """Whether a correction is accepted. If it is, it has left every other command's cash alone."""
    before, currencies = cash_moved(backstop), cash_currencies(backstop)
    if backstop.submit(fix).status != "accepted":
        return False
    changed = {
        x["id"]
        for x in backstop.history()
        for y in x["corrections"]
        if y["correction"] == fix["id"]
    }
    # Another edition may keep the fund in another currency. The cash then keeps its worth.
    now = cash_currencies(backstop)
    changed |= {id for id, _ in currencies - now} & {id for id, _ in now - currencies}
    differences = before.items() ^ cash_moved(backstop).items()
    assert {id for (id, _), _ in differences} <= changed
    return True


def _ask_everything(db, folder):
    with Backstop(db) as backstop:
        state = backstop.state()
    members = {member for each in state["services"].values() for member in each["members"]}
    for question in (
        *(["state"], ["calls"], ["deadlines"], ["agents"], ["diff", "0"], ["disclosure", "2025Q2"]),
        ["history"],
        ["documents", "--out", str(folder / "pages")],
        *([name, member] for name in ("explain", "statement") for member in sorted(members)),
        *([name, default] for name in OF_A_DEFAULT for default in state["defaults"]),
    ):
        with redirect_stdout(TextIOWrapper(BytesIO(), "utf-8")):
            status = main([*question, "--db", str(db)])
        # A quarter in which no fund had members has no disclosure.
        assert status == 0 or (question[0], status) == ("disclosure", 2), question


@target
def rulebook(random, folder):
    data = random.choice(
        [
            read_document(ROOT / "examples/nasdaq-rulebook.yaml").data,
            edition(random.choice(["2012-05", "2025-01"])).model_dump(mode="json"),
        ]
    )
    with suppress(Malformed):
        read = read_rulebook(_saved(folder / "r.json", json.dumps(reshaped(random, data)).encode()))
        assert type(read).model_validate_json(read.model_dump_json()) == read


@target
def risk_file(random, folder):
    def stage(content):
        assert Sheet.read(content).members
        return sha256(content).hexdigest()

    path = _saved(folder / "a", tables.spoilt(random, tables.LOSSES))
    options = dict(random.sample(tables.LOSS_OPTIONS, random.choice([0, 0, 1, 2])))
    with suppress(Malformed):
        command = with_sheets("stress_losses", stage, options, path)
        assert parse_command(
            command | {"type": "record_stress_losses", "service": "x"}
        ).read.lines()


@target
def command_table(random, folder):
    command, rows = random.choice(tables.COMMANDS)
    path = _saved(folder / "a.csv", tables.spoilt(random, [rows]))
    if command:
        path = _saved(folder / "a.json", json.dumps([command | {"file": "a.csv"}]).encode())
    try:
        read_command_file(path, {})
    except Malformed as error:
        assert str(error).startswith(str(folder)), "an error names its file"


@cache
def _bundle():
    with Backstop(":memory:") as backstop, TemporaryDirectory() as folder:
        backstop.run(ROOT / "tests/cases/waterfall/two-funds.yaml")
        export(backstop._store, Path(folder, "bundle.zip"), KEY)
        return Path(folder, "bundle.zip").read_bytes()


@target
def event(random, folder):
    """No change to an event's bytes gets past the chain."""
    lines = Forger(_saved(folder / "a.zip", _bundle())).files["events.jsonl"].splitlines()
    before, line = lines[(at := random.randrange(1, len(lines))) - 1], lines[at]
    last, changed = json.loads(before), mutated(random, line)
    with suppress(Damaged):
        check_link(changed, read_record(changed), Head(at, last["hash"], last["source"]))
        assert changed == line


@target
def damaged_bundle(random, folder):
    path, whole = _saved(folder / "a.zip", mutated(random, _bundle())), folder / "whole.zip"
    with suppress(Malformed, Damaged):
        if audit(path).sound:
            assert Forger(path).files == Forger(_saved(whole, _bundle())).files


@target
def forged_bundle(random, folder):
    """Its own signer can put anything in a bundle, and the audit must still give an answer."""
    forger = Forger(_saved(folder / "a.zip", _bundle()))
    part = random.choice([forger.events, forger.events, forger.commands])
    at = random.randrange(1, len(part))
    part[at] = reshaped(random, part[at], part[1:])
    audit(forger.chain(KEY).write(folder / "a.zip"), keep=folder / "kept.db")
