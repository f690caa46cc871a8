"""The README's and the tutorial's commands run, and the manual names what the code has."""

import re
import shlex
import subprocess
from pathlib import Path

import httpx
import pytest

from domain.catalogue import COMMAND_TYPES
from domain.core.command import Command
from infra.cli.topics import TOPICS
from infra.contract.reference import FILLED_IN
from tests.infra.http.test_command_line import url_of

ROOT = Path(__file__).parent.parent
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]
PACKAGES = sorted(file.parent.name for file in ROOT.glob("*/__init__.py"))
SOURCE = [name for name in PACKAGES if name not in ("benchmarks", "tests")]

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def text(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


def typed(page, program):
    lines = (line for block in blocks(page, "console") for line in block.splitlines())
    words = (shlex.split(x[2:], comments=True) for x in lines if x.startswith(f"$ {program} "))
    return [each[1:] for each in words]


def named_in_the_manual():
    return {name for page in PAGES for name in re.findall(r"`(\w+)\??`", text(page))}


def test_the_readmes_commands_run(cli, spawn):
    *commands, serve = typed(README, "backstop")
    for arguments in commands:
        printed = cli(*arguments)
        assert (printed.status, printed.err, bool(printed.out)) == (0, "", True), arguments
    url = url_of(spawn(*serve, "--port", "0"))
    served = httpx.get(f"{url}/api/state", trust_env=False, timeout=60).json()
    assert served["defaults"]["D1"]["member"] == "DAMSON"


def test_the_readmes_make_targets_exist_and_ci_runs_them():
    targets = [target for [target] in typed(README, "make")]
    assert targets[:2] == ["demo", "test"]
    subprocess.run(["make", "--dry-run", *targets], cwd=ROOT, check=True, capture_output=True)
    assert {"make demo", "make test"} <= set(text(ROOT / ".ci/run").splitlines())


def test_the_tutorial_prints_what_it_shows(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")  # A narrow terminal folds the tables.
    page = ROOT / "docs/tutorial.md"
    names = re.findall(r"Save this as `(.*)`", text(page))
    for name, content in zip(names, blocks(page, "yaml"), strict=True):
        Path(name).write_text(content, encoding="utf-8")
    _, *steps = "".join(blocks(page, "console")).split("$ backstop ")
    assert len(steps) > 10
    for command, *shown in map(str.splitlines, steps):
        printed = cli(*shlex.split(command))
        assert (printed.status, printed.err) == (0, ""), command
        for line in shown:
            assert " ".join(line.split()) in " ".join(printed.out.split()), command


def test_the_sample_file_of_commands_gives_what_it_expects(cli):
    sample, _correction = blocks(ROOT / "docs/commands.md", "yaml")
    Path("sample.yaml").write_text(sample, encoding="utf-8")
    assert "the state is as expected" in cli("run", "sample.yaml").out


def test_the_sample_auction_records_its_loss(cli):
    [sample] = blocks(ROOT / "docs/defaults.md", "yaml")
    before = """\
- {type: admit_member, at: 2025-06-02, member: ALDER, services: [swapclear]}
- {type: admit_member, member: DAMSON, services: [swapclear]}
- {type: set_contribution, service: swapclear, member: ALDER, amount: 600000000, paid: true}
- {type: issue_default_notice, at: 2025-06-10, default: D1, member: DAMSON, ground: 5(f)}
"""
    Path("sample.yaml").write_text(before + sample, encoding="utf-8")
    assert cli("run", "sample.yaml").status == 0
    assert cli("state", "--json").json["defaults"]["D1"]["funds"]["rates"]["loss"] == "490000000.00"


def test_the_python_sample_runs(cli):
    [sample] = blocks(ROOT / "docs/python.md", "python")
    exec(sample, {})
    assert cli("state", "--json", "--db", "house.db").json["services"]["equities"]["members"]


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in headings]


@each_page
def test_the_code_and_tests_that_a_page_cites_exist(page):
    folders = "|".join([*PACKAGES, "deploy", "examples"])
    cited = re.findall(rf"`((?:{folders})/[\w./*-]*)`", text(page))
    assert [path for path in cited if not any(ROOT.glob(path.rstrip("/")))] == []


def test_the_readme_leads_to_every_page():
    listed = text(README) + text(ROOT / "docs/rules.md").replace("](", "](docs/")
    assert [x for x in PAGES[1:] if f"]({x.relative_to(ROOT).as_posix()})" not in listed] == []


def test_every_subcommand_that_the_manual_names_exists():
    manual = "".join(map(text, PAGES))
    named = set(re.findall(r"(?:`|^|\$ )backstop ([a-z][a-z-]+)", manual, re.MULTILINE))
    assert "what-if" in named
    assert named - set(" ".join(TOPICS.values()).split()) == set()


def test_the_reference_is_current(cli):
    assert cli("reference").out == text(ROOT / "docs/reference.md"), "Run `make contract`"


def test_the_reference_has_every_command_and_field(cli):
    whole = cli("reference").out
    for name, kind in COMMAND_TYPES.items():
        [entry] = [part for part in whole.split("\n\n") if part.startswith(f"**`{name}`**")]
        fields = kind.model_fields.keys() - Command.model_fields.keys() - FILLED_IN
        assert kind.__doc__, name
        assert fields <= set(re.findall(r"`(\w+)\??`", entry)), name


def test_the_reference_describes_one_command(cli):
    entry = cli("reference", "record_loss").out
    assert "`amount`, `account?` (Default `house`)" in entry
    assert "`market`, `exchange`, `auction`" in entry
    assert "record_gain" not in entry
    misspelt = cli("reference", "record_los")
    assert misspelt.status == 2
    assert "record_loss" in misspelt.err


def test_every_warning_code_is_documented():
    code = "".join(text(file) for package in SOURCE for file in (ROOT / package).rglob("*.py"))
    codes = set(re.findall(r'\bwarn\(\s*"(\w+)"', code))
    assert "future_date" in codes
    assert codes - named_in_the_manual() == set()


def test_every_refusal_code_is_documented():
    code = "".join(text(file) for package in SOURCE for file in (ROOT / package).rglob("*.py"))
    codes = set(re.findall(r'Refusal\(\s*"(\w+)"', code))
    assert "trigger_not_met" in codes
    assert codes - named_in_the_manual() == set()
