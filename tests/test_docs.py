"""The README's commands run, and the manual names what the code has."""

import re
import shlex
import subprocess
from pathlib import Path

import httpx
import pytest

from domain.catalogue import COMMAND_TYPES
from domain.core.command import Command
from infra.cli.topics import TOPICS
from tests.infra.http.test_command_line import url_of

ROOT = Path(__file__).parent.parent
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]
SOURCE = ("consumers", "domain", "infra", "projections")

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


def test_the_sample_file_of_commands_gives_what_it_expects(cli):
    [sample] = blocks(ROOT / "docs/commands.md", "yaml")
    Path("sample.yaml").write_text(sample, encoding="utf-8")
    assert "the state is as expected" in cli("run", "sample.yaml").out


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
    folders = "|".join([*SOURCE, "benchmarks", "examples", "tests"])
    cited = re.findall(rf"`((?:{folders})/[\w./*-]*)`", text(page))
    assert [path for path in cited if not any(ROOT.glob(path.rstrip("/")))] == []


def test_the_readme_leads_to_every_page():
    listed = text(README) + text(ROOT / "docs/rules.md").replace("](", "](docs/")
    assert [x for x in PAGES[1:] if f"]({x.relative_to(ROOT).as_posix()})" not in listed] == []


def test_every_subcommand_is_listed():
    listed = re.findall(r"`([a-z-]+)[ `]", text(ROOT / "docs/cli.md"))
    assert set(" ".join(TOPICS.values()).split()) - set(listed) == set()


def test_every_command_and_its_fields_are_documented():
    fields = {name for kind in COMMAND_TYPES.values() for name in kind.model_fields}
    assert {*COMMAND_TYPES, *fields, *Command.model_fields} - named_in_the_manual() == set()


def test_every_refusal_code_is_documented():
    code = "".join(text(file) for package in SOURCE for file in (ROOT / package).rglob("*.py"))
    codes = set(re.findall(r'Refusal\(\s*"(\w+)"', code))
    assert "trigger_not_met" in codes
    assert codes - named_in_the_manual() == set()
