"""The commands of one run: a rule case, or a random default with many commands that are refused."""

from datetime import date, timedelta
from functools import cache

from infra.files.command_files import read_command_file
from tests.slips import CONTROLS, any_correction
from tests.test_cases import CASES

MEMBERS = ("ALDER", "BIRCH", "CEDAR", "DAMSON", "ELDER")
SERVICES = ("swapclear", "repoclear")


def script(random):
    case = _case(random.choice(CASES)) if random.random() < 0.4 else None
    commands = case or _random_default(random)
    given = []
    for number, command in enumerate(commands):
        given.append(command | {"id": f"c{number}"})
        if "at" in command and command["type"] not in CONTROLS and random.random() < 0.08:
            given.append(
                any_correction(random, given) | {"id": f"fix{number}", "at": command["at"]}
            )
    return given


@cache
def _case(path):
    """A case's commands, unless they need files, which do not travel over Kafka."""
    if "file:" in path.read_text(encoding="utf-8"):
        return None
    return [each.command.content() for each in read_command_file(path, {}).entries]


def _random_default(random):
    commands = [
        {"type": "admit_member", "member": member, "services": SERVICES} for member in MEMBERS[:-1]
    ]
    commands += [
        {
            "type": "set_contribution",
            "service": service,
            "member": member,
            "amount": _amount(random),
        }
        for member in MEMBERS[:-1]
        for service in SERVICES
    ]
    commands += [_routine(random) for _ in range(random.randrange(5, 25))]
    default = {"default": "D1"}
    commands.append(
        {"type": "issue_default_notice", **default, "member": "DAMSON", "ground": "5(a)"}
    )
    for _ in range(random.randrange(1, 4)):
        where = default | {"service": random.choice(SERVICES)}
        commands += [
            {"type": "record_margin_cover", **where, "amount": _amount(random)},
            {"type": "record_loss", **where, "amount": _amount(random, 4000)},
            {"type": "certify_default_loss", **default},
            {"type": "issue_rule19_certificate", **default},
            {"type": "attribute_losses", **default},
            {"type": "call_unfunded", **where},
            *(_routine(random) for _ in range(random.randrange(4))),
        ]
    first = date(2025, 6, 2)
    return [
        command | {"at": str(first + timedelta(number // 8))}
        for number, command in enumerate(commands)
    ]


def _routine(random):
    member, service = random.choice(MEMBERS), random.choice(SERVICES)
    place = {"service": service, "member": member}
    return random.choice(
        [
            {"type": "set_contribution", **place, "amount": _amount(random), "paid": True},
            {"type": "set_contribution", **place, "amount": _amount(random)},
            {"type": "set_contribution", **place, "amount": _amount(random)},
            {"type": "record_payment", **place, "amount": _amount(random, 100)},
            {"type": "record_payment", **place, "amount": _amount(random, 100)},
            {"type": "settle_calls", "service": service},
            {"type": "admit_member", "member": "ELDER", "services": [service]},
            # This is refused only after it has emitted events, which must leave no trace.
            {"type": "admit_member", "member": "ELDER", "services": [service, "unknown"]},
        ]
    )


def competing(random, at):
    """A command for a writer that goes round the broker. Its id is the caller's to give."""
    return _routine(random) | {"at": at}


def _amount(random, most=1000):
    return f"{random.randrange(most)}.{random.randrange(1, 100):02}"
