"""Files as people save them give one result, and a bad one is named and changes nothing."""

import json
from pathlib import Path

import pytest

COMMANDS = [
    {"type": "admit_member", "at": "2025-06-02", "member": "NO", "services": ["equities"]},
    {"type": "admit_member", "member": "007", "services": ["equities"], "name": "Société £"},
    {"type": "set_contribution", "service": "equities", "member": "007", "amount": "AMOUNT"},
]
# A float would make this ...456.75.
AMOUNT = "900719925474456.77"
YAML = f"""commands:
  - {{type: admit_member, at: 2025-06-02, member: NO, services: &all [equities]}}
  - {{type: admit_member, member: 007, services: *all, name: Société £}}
  - type: set_contribution
    service: equities
    member: 007
    amount: {AMOUNT}
"""
FORMS = {
    "a.yaml": YAML,
    "a.json": json.dumps({"commands": COMMANDS}, indent="\t"),
    "array.json": json.dumps(COMMANDS, indent=1),
    "line.json": json.dumps(COMMANDS),
    "a.csv": "type,at,member,service,name,amount\nadmit_member,2 June 2025,NO,equities,,\n"
    f"admit_member,,007,equities,Société £,\nset_contribution,,007,equities,,{AMOUNT}\n",
    "a.jsonl": "\n\n".join(map(json.dumps, COMMANDS)),
    "lines.txt": "\n".join(map(json.dumps, COMMANDS)),
}


def run(cli, text, name="a.yaml", *flags):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return cli("run", name, *flags)


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_every_form_and_encoding_gives_the_same_commands(cli, name, encoding):
    assert run(cli, YAML).status == 0
    text = FORMS[name].replace('"AMOUNT"', AMOUNT).replace("\n", "\r\n")
    again = run(cli, text.encode(encoding), name, "--json")
    assert [line["status"] for line in again.lines] == ["duplicate"] * 3
    members = cli("state", "--json").json["services"]["equities"]["members"]
    assert (list(members), members["007"]["due"]) == (["007", "NO"], AMOUNT)


@pytest.mark.parametrize("name", ["a.yaml", "a.json", "a.jsonl", "a.csv", "a.xlsx"])
@pytest.mark.parametrize("text", ["", "\ufeff \r\n"])
def test_an_empty_file_has_no_commands(cli, name, text):
    printed = run(cli, text, name)
    assert (printed.status, printed.out) == (0, f"{name}: no commands\n")


def test_identical_commands_in_a_file_each_count(cli):
    pay = "  - {type: record_payment, service: equities, member: 007, amount: 1}\n"
    run(cli, YAML + pay * 2)
    statuses = [line["status"] for line in run(cli, YAML + pay * 3, "a.yaml", "--json").lines]
    assert statuses == ["duplicate"] * 5 + ["accepted"]


def test_the_same_command_under_another_date_is_another_command(cli):
    for day in ("2025-06-02", "2025-07-01"):
        text = f"""commands:
          - {{type: set_capped_amount, at: {day}, fund: rates, amount: 1}}
          - {{type: settle_calls, service: equities}}"""
        assert {line["status"] for line in run(cli, text, "a.yaml", "--json").lines} == {"accepted"}


BOMB = "a: &a [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 9)}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (YAML.replace("amount:", "amout:"), "a.yaml:7: command 3: 'amout': is not a field here; did you mean amount?"),
        (YAML.replace("set_contribution", "set_contributon"), "a.yaml:4: command 3: 'type': 'set_contributon' is not a command; did you mean set_contribution?"),
        (YAML.replace(AMOUNT, "-5"), "a.yaml:7: command 3: 'amount': -5.00 is negative"),
        (YAML.replace(AMOUNT, "1.005"), "a.yaml:7: command 3: 'amount': 1.005 has more than 2 decimals"),
        (YAML.replace(AMOUNT, ".nan"), "a.yaml:7: command 3: 'amount': '.nan' is not a number"),
        (YAML.replace("2025-06-02", "2025-06-31"), "a.yaml:2: command 1: 'at': '2025-06-31' is not a time"),
        (YAML.replace("NO", '"A\\e[2J"'), "a.yaml:2: command 1: 'member': holds the control character U+001B"),
        (YAML.replace("NO", "N" * 129), "a.yaml:2: command 1: 'member': string should have at most 128"),
        (YAML + "    amount: 2\n", "a.yaml:8: the key 'amount' is repeated"),
        (YAML + "  - {type: set_capped_amount, fund: rates, amount: 1,000.50}\n", "a.yaml:8: a comma ends a value here"),
        (YAML + "  - 5\n", "a.yaml:8: command 4: a command must be a mapping"),
        (YAML + "expct: {}\n", "a.yaml:8: 'expct': is not a field here; did you mean expect?"),
        (YAML + "---\ncommands: []\n", "a.yaml:8: a second YAML document"),
        (YAML + "  - {type: adopt_rulebook, file: none.yaml}\n", "a.yaml:8: command 4: 'file': none.yaml: No such file"),
        (YAML + "  - {type: adopt_rulebook, file: a.yaml}\n", "a.yaml: 'edition': is missing"),
        (YAML.replace("Société £}", "x"), "a.yaml:4: not valid YAML"),
        (YAML.encode("cp1252"), "a.yaml:3: not UTF-8 or UTF-16 text"),
        ("commands: !!python/object/apply:os.getcwd []", "a.yaml:1: the tag"),
        ("commands: " + "[" * 40 + "]" * 40, "a.yaml:1: nested more than 32 deep"),
        ("commands: " + "[" * 100_000, "a.yaml:1: "),
        (BOMB, "aliases repeat more than 1,000,000 values"),
        ("5", "a.yaml: expected a `commands` list"),
        (YAML.replace("    service", "\tservice"), "a.yaml:5: there is a tab at column 1; write plain spaces"),
        (YAML.replace("  - {", "\t- {"), "a.yaml:2: there is a tab at column 1"),
        (YAML.replace("    service", "\xa0\xa0\xa0\xa0service"), "a.yaml:5: there is a no-break space (U+00A0) at column 1"),
        (YAML.replace("amount: ", "amount:\xa0"), "a.yaml:7: there is a no-break space (U+00A0) at column 12"),
        (YAML.replace("member: NO", "member:\xa0NO"), "a.yaml:2: there is a no-break space"),
        (YAML.replace(", member: NO", ",\xa0member: NO"), "a.yaml:2: there is a no-break space"),
        (YAML.replace("- type", "-\xa0type"), "a.yaml:4: there is a no-break space"),
        (YAML.replace(" ", "\xa0"), ": there is a no-break space"),
        (b"\x00\x01\x02\x03", "a.yaml"),
    ],
    ids=lambda value: value[:45] if isinstance(value, str) and value.startswith("a.yaml") else "",
)  # fmt: skip
def test_bad_yaml_is_named_and_nothing_is_written(cli, text, told):
    printed = run(cli, text)
    assert (printed.status, printed.out) == (2, "")
    assert told in printed.err
    assert not Path("backstop.db").exists()


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("a.json", '{"commands": [\n{"type": "x",}]}', "a.json:2: not valid JSON"),
        ("a.json", '{"commands": [],\n"commands": []}', "a.json:2: the key 'commands' is repeated"),
        (
            "a.json",
            '{"commands": [\n\n{"type": "settle_calls"}]}',
            "a.json:3: command 1: 'service'",
        ),
        ("a.json", "[" * 100_000, "nested more than 32 deep"),
        ("a.jsonl", '\n{"type": "settle_calls", "service": "x"}\n{', "a.jsonl:3: not valid JSON"),
        ("a.jsonl", '{"type": "set_capped_amount", "fund": "x", "amount": NaN}', "not a number"),
        ("a.jsonl", '{"type": "settle_calls", "service": "\\ud800"}', "a.jsonl:1: command 1"),
    ],
    ids=range(7),
)
def test_bad_json_is_named(cli, name, text, told):
    printed = run(cli, text, name)
    assert printed.status == 2
    assert told in printed.err


def test_a_file_past_the_limit_is_refused(cli):
    with Path("big.yaml").open("wb") as file:
        file.truncate(64 * 2**20 + 1)
    assert "larger than the limit of 64 MiB" in cli("run", "big.yaml").err


def test_a_fault_in_a_later_file_stops_the_first_too(cli):
    Path("a.yaml").write_text(YAML, encoding="utf-8")
    assert cli("run", "a.yaml", "missing.yaml").status == 2
    assert not Path("backstop.db").exists()
