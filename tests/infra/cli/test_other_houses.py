"""What the author of a `waterfall` is told, and the enquiries that follow it."""

import json
import re
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from infra.contract.schemas import rulebook_schema
from infra.files.rulebooks import EDITIONS, read_rulebook
from tests.houses import FUNDED, HOUSE, UNFUNDED, calls, fund, house_under, pool, rulebook

ROOT = Path(__file__).parents[3]
HOUSES = ROOT / "examples/houses"
EUREX = (HOUSES / "eurex-rulebook.yaml").read_text(encoding="utf-8")


def check(cli, book, *options):
    text = book if isinstance(book, str) else json.dumps(book, indent=1)
    Path("own.yaml").write_text(text, encoding="utf-8")
    return cli("rulebook", "check", "own.yaml", *options)


@pytest.mark.parametrize("action", ["check", "show"])
def test_the_waterfall_is_drawn_in_order(cli, action):
    out = cli("rulebook", action, HOUSES / "eurex-rulebook.yaml").out
    drawn = (
        r"3 +step 1 +the pool first_capital.*contributions to listed\s+\+ the pool second_capital"
    )
    assert re.search(drawn + ".*2x in 20 business days", out, re.DOTALL)
    assert "Warning" not in out


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("Europe/Berlin", "Europe/Frankfurt", "is not a time zone"),
        ("Europe/Berlin", "../../etc", "is not a time zone"),
        ("{pot: funded}", "{pot: funded, service: lsted}", "did you mean listed?"),
        ("{pot: funded}", "{pot: funded, pool: x}", "a source is one of"),
        ("{pool: remaining_equity}", "{pool: first_capital}", "already in tier 1"),
        ("{pool: remaining_equity}", "{pot: funded, members: sole}", "already in tier 2"),
        ("{pool: remaining_equity}", "{pool: insurance}", "the name of a layer"),
        ("{pool: remaining_equity}", "{layer: closure}", "needs rules for default_fund"),
        ("business_days: 20,", "business_days: 20, days: 5,", "one of `business_days` and"),
        ("currency: EUR", "minor_units: 3\n    currency: EUR", "0 or 2"),
    ],
)
def test_a_mistake_is_named_with_its_line(cli, right, wrong, cause):
    line = EUREX[: EUREX.index(right)].count("\n") + 1
    checked = check(cli, EUREX.replace(right, wrong))
    assert checked.status == 2
    assert f"own.yaml:{line}:" in checked.err
    assert cause in checked.err


@pytest.mark.parametrize(
    ("one", "other", "cause"),
    [
        (fund(pool("p")), {"currency": "USD"}, "the pool p cannot meet a loss in EUR"),
        (fund({"pot": "funded", "service": "y"}), {"currency": "USD"}, "other holds it in USD"),
        (fund(FUNDED, minor_units=0), {}, "differs from that of other"),
        (fund(FUNDED, UNFUNDED), {}, "give listed an `unfunded` section"),
        (fund([UNFUNDED, pool("p")], unfunded=calls()), {}, "no size to share by"),
        (fund(), {}, "give a `waterfall`"),
    ],
)
def test_parts_that_do_not_fit_together_are_refused(cli, one, other, cause):
    funds = {"one": one, "other": fund(pool("p"), FUNDED, services=["y"], **other)}
    assert cause in check(cli, rulebook(funds=funds)).err


@pytest.mark.parametrize(
    ("main", "codes"),
    [
        (fund(pool("p"), FUNDED, UNFUNDED, HOUSE, unfunded=calls(value=2, days=5)), []),
        (fund(pool("p"), FUNDED, UNFUNDED, unfunded=calls()), ["uncapped_call"]),
        (fund({"layer": "insurance"}, [pool("p"), FUNDED]), ["no_house_money_first"]),
        (fund({"sources": [pool("p")], "kinds": ["auction"]}, FUNDED), ["no_house_money_first"]),
        (fund(HOUSE, pool("p")), ["unused_pot", "tiers_after_house"]),
    ],
)
def test_what_is_lawful_but_unusual_draws_a_warning(cli, main, codes):
    warnings = check(cli, rulebook(main), "--json").json["warnings"]
    assert [each["code"] for each in warnings] == codes
    assert all(re.match(r"own.yaml:\d+: ", each["message"]) for each in warnings)


@pytest.mark.parametrize(
    "path", [*HOUSES.glob("*-rulebook.yaml"), *EDITIONS.glob("*.yaml")], ids=lambda x: x.stem
)
def test_a_shipped_rulebook_fits_the_schema_and_is_the_same_after_an_event(path):
    as_an_editor_reads = json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))
    Draft7Validator(rulebook_schema()).validate(as_an_editor_reads)
    book = read_rulebook(path)
    assert type(book).model_validate_json(book.model_dump_json()) == book


def test_the_schema_finds_a_misspelt_field(cli):
    schema = Draft7Validator(cli("rulebook", "schema").json)
    assert not schema.is_valid(yaml.safe_load(EUREX.replace("extends", "extend")))


def test_an_event_has_every_field_that_was_released():
    [adopted] = house_under(rulebook(fund(FUNDED, UNFUNDED, unfunded=calls()))).events(
        "rulebook_adopted"
    )
    events = json.loads((ROOT / "docs/contract/events.schema.json").read_bytes())
    schema = {"$ref": "#/definitions/backstop.rulebook_adopted.v1"}
    Draft7Validator(schema | {"definitions": events["definitions"]}).validate(adopted)


def test_the_manual_names_every_field():
    parts = rulebook_schema()["definitions"].values()
    fields = {name for part in parts for name in part.get("properties", ())}
    manual = (ROOT / "docs/rulebooks.md").read_text(encoding="utf-8")
    quoted = " ".join(re.findall(r"```.*?```|`[^`]*`", manual, re.DOTALL))
    assert fields - set(re.findall(r"\w+", quoted)) == set()


def drilled():
    main = fund(
        pool("before"),
        [FUNDED, pool("beside")],
        UNFUNDED,
        pool("after"),
        pool("lent"),
        unfunded=calls(2),
    )
    house = house_under(rulebook(main), "backstop.db", before=20, beside=25, after=30)
    house.do("set_pool", pool="lent", currency="EUR", amount=7, owner="exchange")
    house.join("listed", A=60, B=40, D=10)
    rows = [{"day": "2025-06-02", "scenario": "S", "member": "D", "loss": 365}]
    house.do("record_stress_losses", at="2025-06-03", service="listed", rows=rows)
    return house


def test_the_disclosure_places_each_pool(cli):
    with drilled().backstop:
        items = {x["reference"]: x["value"] for x in cli("disclosure", "2025-Q2", "--json").json}
    figures = [items[f"4.1.{number}"] for number in (1, 2, 3, 6, 8)]
    assert figures == ["20.00", "25.00", "30.00", "7.00", "220.00"]
    # 365 against the members' 110 and the pools' 82.
    assert items["4.4.5"] == "173.00"


def test_the_drill_goes_down_the_files_tiers(cli):
    with drilled().backstop:
        found = cli("drill", "--member", "D", "--singles", "--json").json
    [case] = found["funds"][0]["cases"]
    # 365 - its own 10 - 20 - (100 + 25) - 2 x 100
    assert (case["depth"], case["called"], case["applied"]["after"]) == ("after", "200.00", "10.00")


def test_a_risk_files_times_need_the_rulebooks_zone(cli):
    house = house_under(rulebook(fund(FUNDED), time_zone="Asia/Tokyo"), "backstop.db")
    house.join("listed", A=1)
    Path("losses.csv").write_text("day,scenario,member,loss\n2025-06-03T07:00+09:00,S,A,5\n")
    record = {
        "type": "record_stress_losses",
        "at": "2025-06-04",
        "service": "listed",
        "file": "losses.csv",
    }
    Path("a.json").write_text(json.dumps([record]))
    Path("b.json").write_text(json.dumps([record | {"time_zone": "Asia/Tokyo"}]))
    with house.backstop:
        assert house.backstop.run("a.json").outcomes[0].code == "wrong_time_zone"
        house.backstop.run("b.json")
        assert list(house.events("risk_data_recorded")[0]["days"]) == ["2025-06-03"]


def test_documents_and_tables_show_local_times(cli):
    cli("run", HOUSES / "krx.yaml")
    [reference] = re.findall(r"default-notice-\S+", cli("documents").out)
    assert "2025-06-10 09:00:00 KST" in cli("document", reference).out
