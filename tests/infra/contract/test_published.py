"""The contract holds for what the product really writes and reads."""

import ast
import json
import runpy
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest
from cloudevents.core.formats.json import JSONFormat
from jsonschema import Draft7Validator

from backstop import Backstop
from domain.catalogue import EVENT_TYPES
from infra.contract.folder import breaks_with, contract
from tests.sample_log import admission
from tests.test_cases import CASES

ROOT = Path(__file__).parents[3]
PUBLISHED = ROOT / "docs/contract"
EXAMPLE = ROOT / "examples/exposure.py"


@pytest.fixture(scope="module")
def documents():
    return contract()


@pytest.fixture(scope="module")
def runs():
    """Each rule case's events and final state."""
    found = {}
    for case in CASES:
        with Backstop(":memory:", create=True) as backstop:
            backstop.run(case)
            found[case] = list(backstop.events()), backstop.state()
    return found


def test_no_published_schema_is_broken(documents):
    assert {path.name for path in PUBLISHED.iterdir()} == set(documents)
    assert breaks_with(PUBLISHED, documents) == []


def test_the_command_will_not_write_over_a_schema_that_it_would_break(cli):
    assert cli("contract", "out").status == 0
    path = Path("out/events.schema.json")
    schema = json.loads(path.read_text())
    schema["definitions"]["backstop.contribution_set.v1"]["properties"]["old"] = {}
    path.write_text(json.dumps(schema))
    printed = cli("contract", "out")
    assert (printed.status, json.loads(path.read_text())) == (1, schema)
    assert "backstop.contribution_set.v1.old has been removed" in printed.err


def test_every_reference_leads_somewhere(documents):
    def references(value):
        if isinstance(value, dict):
            yield from [value["$ref"]] if "$ref" in value else ()
            value = list(value.values())
        for each in value if isinstance(value, list) else ():
            yield from references(each)

    for name, document in documents.items():
        if name.endswith(".schema.json"):
            Draft7Validator.check_schema(document)
        for reference in references(document):
            file, _, pointer = reference.partition("#/")
            target = documents[file or name]
            for step in pointer.split("/"):
                assert step in target, reference
                target = target[step]
    assert set(documents["asyncapi.json"]["channels"]["events"]["messages"]) == set(EVENT_TYPES)


def test_events_are_cloudevents_that_fit_their_schema(documents, runs):
    validator = Draft7Validator(documents["events.schema.json"])
    seen = Counter()
    for event in (event for events, _ in runs.values() for event in events):
        seen[event["type"]] += 1
        if seen[event["type"]] <= 3:
            validator.validate(event)
            assert JSONFormat().read(None, json.dumps(event)).get_type() == event["type"]
            assert not EVENT_TYPES[event["type"]].sealed & event["data"].keys()
            assert not validator.is_valid(event | {"data": event["data"] | {"postings": [{}]}})
    assert "backstop.unfunded_call_made.v1" in seen


def test_the_schema_of_commands_tells_good_from_bad(documents):
    is_valid = Draft7Validator(documents["commands.schema.json"]).is_valid
    assert is_valid(admission("ALDER"))
    for fault in ({"id": None}, {"type": "admit"}, {"services": "swapclear"}, {"colour": "red"}):
        assert not is_valid(admission("ALDER") | fault)


def test_the_example_consumer_imports_nothing_of_ours():
    nodes = list(ast.walk(ast.parse(EXAMPLE.read_text())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {node.names[0].name for node in nodes if isinstance(node, ast.Import)}
    ours = {"backstop", "infra", "enquiries", "consumers", "projections", "domain"}
    assert not {module.partition(".")[0] for module in modules} & ours


def test_postings_alone_give_every_members_exposure(runs):
    example = runpy.run_path(str(EXAMPLE))
    for case, (events, state) in runs.items():
        messages = [json.dumps(event) for event in events[:5] + events]
        totals = example["exposures"](example["whole_commands"](messages))
        found = {(*key, column): x for key, row in totals.items() for column, x in row.items() if x}
        assert found == {key: x for key, x in exposures_in(state).items() if x}, case


def exposures_in(state):
    totals = Counter()
    for service in state["services"].values():
        currency = state["funds"][service["fund"]]["currency"]
        for member, row in service["members"].items():
            totals[member, currency, "held"] += Decimal(row["funded"]) + Decimal(row["unfunded"])
            totals[member, currency, "due"] += Decimal(row["due"])
    columns = {"borne": "borne", "haircuts": "haircut", "recovered": "recovered"}
    for default in state["defaults"].values():
        for figures in default["funds"].values():
            for key, column in columns.items():
                for member, amount in figures[key].items():
                    totals[member, figures["currency"], column] += Decimal(amount)
    return totals
