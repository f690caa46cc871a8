"""Making a slip in a true history, correcting it, and comparing the two logs."""

import json
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from backstop import Backstop
from consumers.log.replay import Point, history
from domain.core.errors import Malformed
from domain.record import read_record
from enquiries.audit.redecide import redecide
from infra.files.command_files import read_command_file
from infra.wiring import file_readers

# These are never corrected, or correct others. They have tests of their own.
CONTROLS = {"set_four_eyes", "set_strict", "propose", "approve", "reject", "view_bids", "correct"}
AMOUNTS = ("amount", "loss", "gain", "price", "rate", "expected_loss", "estimate", "floor")


def opened(path):
    """An empty log that has a file's risk data in hand, and the file's commands with plain ids."""
    backstop = Backstop(":memory:")
    entries = read_command_file(Path(path), file_readers(backstop._system.staging)).entries
    commands = [each.command.content() for each in entries]
    return backstop, [each | {"id": f"c{number}"} for number, each in enumerate(commands)]


def slips(command, others):
    """What might have been keyed in place of a command, by the name of the slip."""
    found = {
        "left out": [],
        "keyed twice": [command, command | {"id": "again"}],
        "in the wrong year": [command | {"at": f"2052{command['at'][4:]}"}],
    }
    if name := next((x for x in AMOUNTS if isinstance(command.get(x), str)), None):
        found["ten times too high"] = [command | {name: f"{Decimal(command[name]) * 10:f}"}]
        found["ten times too low"] = [command | {name: f"{Decimal(command[name]) / 10:.2f}"}]
    for name in ("member", "service", "default"):
        names = sorted({x[name] for x in others if name in x} - {command.get(name)})
        if name in command and names:
            found[f"for the wrong {name}"] = [command | {name: names[-1]}]
    return found


def correction(true, accepted, retyped=()):
    """What makes the `accepted` commands the `true` ones. The `retyped` ids are replaced anyway."""
    keyed = {each["id"]: each for each in accepted}
    void = [id for id in keyed if id not in {each["id"] for each in true}]
    in_place = [x["id"] for x in true if x["id"] in keyed and keyed[x["id"]]["at"] == x["at"]]
    replace, insert = {}, []
    for number, command in enumerate(true):
        id = command["id"]
        if id in in_place:
            if command != keyed[id] or id in retyped:
                replace[id] = {name: x for name, x in command.items() if name != "at"}
            continue
        # Commands of one day are told apart only by their order.
        later = next((x["id"] for x in true[number:] if x["id"] in in_place), None)
        placed = command | {"before": later} if later else command
        if id in keyed:
            replace[id] = placed
        else:
            insert.append(placed)
    if not (void or replace or insert):
        return None
    return {
        "type": "correct",
        "reason": "A slip",
        "void": void,
        "replace": replace,
        "insert": insert,
    }


def any_correction(random, earlier):
    """A correction of some of these commands, which have ids and times. It may well conflict."""
    fix = {"type": "correct", "reason": "Anything", "void": [], "replace": {}, "insert": []}
    recent = earlier[-random.choice([3, 10, 1000]) :]
    for command in random.sample(recent, min(len(recent), random.choice([1, 1, 2]))):
        id = command["id"]
        if command["type"] == "correct" or random.random() < 0.25:
            fix["void"].append(id)
            continue
        _, keyed = random.choice(sorted(slips(command, earlier).items()))
        if len(keyed) == 1:
            moved = keyed[0]["at"] != command["at"] and random.random() < 0.2
            fix["replace"][id] = {name: x for name, x in keyed[0].items() if name != "at" or moved}
        else:
            fix["insert"].append({name: x for name, x in command.items() if name != "id"})
    return fix


def cash_moved(backstop):
    """By command and member, from the events that stand."""
    sums = Counter()
    for record in history(backstop._store, Point()):
        for cash in record.data.cash():
            sums[record.restates or record.commandid, cash.member] += cash.amount
    return {place: amount for place, amount in sums.items() if amount}


def cash_currencies(backstop):
    """Each command whose cash names a currency, with that currency."""
    return {
        (record.restates or record.commandid, cash.currency)
        for record in history(backstop._store, Point())
        for cash in record.data.cash()
        if cash.currency
    }


def balances(backstop):
    """As a consumer would that knows only postings."""
    sums = Counter()
    for event in backstop.events():
        for posting in event["data"]["postings"]:
            sums[posting["source"], posting["currency"]] -= Decimal(posting["amount"])
            sums[posting["target"], posting["currency"]] += Decimal(posting["amount"])
    return {account: amount for account, amount in sums.items() if amount}


def without(document, *names):
    """A document less the fields, at any depth, that only number things."""
    if isinstance(document, dict):
        return {key: without(x, *names) for key, x in document.items() if key not in names}
    return [without(each, *names) for each in document] if isinstance(document, list) else document


def give(backstop, commands):
    """Those that are accepted, and the cash that each of them moves."""
    accepted, cash = [], {}
    for command in commands:
        with suppress(Malformed):
            before = backstop._store.last_record()
            if backstop.submit(command).status == "accepted":
                accepted.append(command)
                rows = backstop._store.records(before.position if before else 0)
                cash[command["id"]] = [y for x in rows for y in read_record(x.state).data.cash()]
    return accepted, cash


def seen(backstop, days=()):
    """All that users can see of a log, but for positions and serial numbers."""
    state = backstop.state()
    members = sorted({x for service in state["services"].values() for x in service["members"]})
    shown = {
        "state": state,
        "as of": [backstop.replay(as_of=day) for day in days],
        "calls": backstop.calls(),
        "statements": [backstop.statement(member) for member in members],
        "explained": [backstop.explain(member)["figures"] for member in members[:2]],
    }
    return without(shown, "position", "number", "hash") | {"postings": balances(backstop)}


def check_slip(path, number, random):
    clean, commands = opened(path)
    ours, _ = opened(path)
    with clean, ours:
        noticed = random.choice([len(commands), random.randint(number + 1, len(commands))])
        true, later = commands[:noticed], commands[noticed:]
        accepted, true_cash = give(clean, true)
        assert accepted == true
        slip, keyed = random.choice(sorted(slips(true[number], commands).items()))
        accepted, cash = give(ours, [*true[:number], *keyed, *true[number + 1 :]])
        # Cash stays as it was recorded, so the true history needs those commands given again.
        fix = correction(true, accepted, {x for x in cash if cash[x] != true_cash.get(x)})
        if fix is None:
            return False
        believed, log = ours.state(), [json.dumps(each) for each in ours.events()]
        slipped = seen(ours)
        outcome = ours.submit(fix | {"id": "fix"})
        assert outcome.status == "accepted", (slip, outcome)

        days = sorted({each["at"][:10] for each in true})[-3:]
        assert seen(ours, days) == seen(clean, days), slip
        assert ours.replay(position=believed["position"]) == believed
        assert [json.dumps(each) for each in ours.events()][: len(log)] == log
        if random.random() < 0.3:
            undo = {"type": "correct", "reason": "It was right"}
            assert ours.submit(undo | {"id": "undo", "void": ["fix"]}).status == "accepted"
            assert seen(ours) == slipped, slip
            assert ours.submit(undo | {"void": ["undo"]}).status == "accepted"
        assert give(ours, later)[0] == give(clean, later)[0] == later
        assert seen(ours) == seen(clean), slip
        assert ours.verify().faults == []
        assert list(redecide(ours._store, ours._system.writer.sources)) == []
    return True
