import pytest

from infra.http.limits import Limits, Rate
from infra.http.problems import Problem
from tests.infra.http.site import problem

JSON = {"Content-Type": "application/json"}


def test_a_body_past_the_limit_is_refused_whether_or_not_it_says_its_length(open_site):
    olive = open_site(limits=Limits(command_bytes=100, upload_bytes=900)).person("o", "operator")

    def post(content):
        return olive.post("/api/commands", content=content, headers=JSON)

    problem(post(b" " * 100), 400, "malformed")
    problem(post(b" " * 101), 413, "too_large")
    problem(post(iter([b" " * 60, b" " * 60])), 413, "too_large")
    problem(olive.upload({"type": "record_margins"}, "a.csv", b"x" * 901), 413, "too_large")


def test_a_bucket_holds_five_seconds_worth_and_fills_at_its_rate():
    now = [0.0]
    rate = Rate(2, lambda: now[0])

    def spend_all():
        for spent in range(99):
            try:
                rate.spend("olive")
            except Problem:
                return spent
        pytest.fail("never refused")

    assert spend_all() == 10
    rate.spend("arthur")
    now[0] += 1.5
    assert spend_all() == 3
    now[0] += 3600
    assert spend_all() == 10


def test_one_callers_rate_and_bad_tokens_hold_up_nobody_else(site):
    site.backend.requests, site.backend.failures = Rate(1, lambda: 0), Rate(1, lambda: 0)
    audrey, stranger = site.person("audrey", "auditor"), site.client("bst_wrong")
    assert [audrey.get("/api/state").status_code for _ in range(6)] == [200] * 5 + [429]
    assert [stranger.get("/api/state").status_code for _ in range(6)] == [401] * 5 + [429]
    refused = audrey.get("/api/state")
    problem(refused, 429, "too_many_requests")
    assert refused.headers["Retry-After"] == "1"
    assert site.person("olive", "operator").get("/api/state").status_code == 200


def test_a_caller_has_only_so_many_feeds(open_site):
    audrey = open_site(limits=Limits(feeds=1)).person("audrey", "auditor")
    with audrey.stream("GET", "/api/feed"):
        problem(audrey.get("/api/feed"), 429, "too_many_feeds")
