"""Prometheus sees no increase in a series' first value, so each must be there from the start."""

import ast

from prometheus_client.parser import text_string_to_metric_families

from tests.conftest import ROOT


def series(client):
    families = text_string_to_metric_families(client.get("/metrics").text)
    return {(x.name, *sorted(x.labels.items())): x.value for f in families for x in f.samples}


def first_arguments(called, *folders):
    """Every constant that the source gives first to a call of this name."""
    trees = (ast.parse(x.read_bytes()) for each in folders for x in (ROOT / each).rglob("*.py"))
    calls = (x for tree in trees for x in ast.walk(tree) if isinstance(x, ast.Call))
    given = (x.args[0] for x in calls if getattr(x.func, "id", None) == called)
    return {x.value for each in given for x in ast.walk(each) if isinstance(x, ast.Constant)}


def test_every_refusal_route_and_status_starts_at_zero(site):
    found = series(site.client())
    codes = first_arguments("Refusal", "domain", "consumers")
    assert {"cap_reached", "id_conflict"} < codes
    for code in codes:
        assert found["backstop_refusals_total", ("channel", "http"), ("code", code)] == 0
    problems = set(map(str, first_arguments("Problem", "infra/http")))
    paths = site.client().get("/openapi.json").json()["paths"]
    for route in (each for methods in paths.values() for each in methods.values()):
        name = "route", route["operationId"]
        assert found["backstop_http_seconds_count", name] == 0
        described = filter(str.isdigit, route["responses"])
        for status in {*described, *problems}:
            assert found["backstop_http_requests_total", name, ("status", status)] == 0


def test_use_adds_no_series(site):
    olive = site.person("olive", "operator")
    before = series(olive)
    olive.give("certify_default_loss", default="D9")
    olive.give("set_four_eyes", required=True)
    olive.delete("/api/state")
    site.client().get("/api/state")
    for path in ("/", "/docs", "/openapi.json", "/nothing", "/api/state?x=1", "/health"):
        olive.get(path)
    tag = olive.get("/console/main.js").headers["etag"]
    assert olive.get("/console/main.js", headers={"If-None-Match": tag}).status_code == 304
    after = series(olive)
    assert after.keys() == before.keys() and after != before
