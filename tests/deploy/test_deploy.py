"""The files that deploy Backstop, as far as they can be tried without a Docker engine."""

import re
import subprocess
import tomllib
from pathlib import Path

import yaml
from prometheus_client import generate_latest

from infra.cli.main import parser
from infra.http.metrics import ServerMetrics
from tests.services.fixtures import needed
from tests.services.process import find_program

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]


def test_promtool_accepts_the_rules_and_each_alert_fires_when_it_should():
    promtool = needed(lambda: find_program("promtool"))
    for arguments in (
        ("check", "config", "deploy/prometheus.yml"),
        ("test", "rules", "tests/deploy/alerts.test.yml"),
    ):
        done = subprocess.run([promtool, *arguments], cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


def test_every_series_that_an_alert_watches_is_there_from_the_start():
    metrics = ServerMetrics()
    metrics.start_channel("kafka")
    metrics.start_loop("intake")
    lines = generate_latest(metrics.registry).decode().splitlines()
    watched = re.findall(r"(backstop_\w+)(?:\{(.*?)\})?", (ROOT / "deploy/alerts.yml").read_text())
    assert len(watched) > 5
    for name, labels in watched:
        series = [x for x in lines if x.startswith(name) and x.endswith(" 0.0")]
        # The lag is unknown until it is measured, which is a loop's first act.
        assert name == "backstop_lag" or any(
            all(label in each for label in labels.split(", ")) for each in series
        ), name


def test_compose_gives_commands_that_backstop_takes_and_prometheus_scrapes():
    ours = {name: each for name, each in COMPOSE.items() if "build" in each}
    ports = {}
    for name, service in ours.items():
        args = parser().parse_args(service["command"].split())
        ports[name] = args.port if name == "serve" else args.metrics[1]
        assert f":{ports[name]}/health" in service["healthcheck"]["test"][-1]
    (job,) = yaml.safe_load((ROOT / "deploy/prometheus.yml").read_text())["scrape_configs"]
    loops = {f"{name}:{ports[name]}" for name in ("intake", "publish", "project")}
    assert set(job["static_configs"][0]["targets"]) == loops


def test_the_image_is_given_all_that_the_package_is_built_from():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    wheel = wheel["targets"]["wheel"]
    given = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert {*wheel["packages"], *wheel["force-include"], "constraints.txt"} <= set(given)
