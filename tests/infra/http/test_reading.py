import json
from itertools import islice

import pytest

from projections.catalogue import all_tables
from tests.house import M
from tests.infra.http.site import messages, problem


@pytest.fixture
def audrey(site):
    return site.with_default().person("audrey", "auditor")


def test_the_state_at_every_point_is_the_replay(site, audrey):
    backstop = site.house.backstop
    assert audrey.read("state") == backstop.state()
    events = list(backstop.events())
    for point in (
        *({"position": position} for position in range(0, len(events) + 3, 4)),
        {"as_of": "2025-06-10"},
        {"known_at": events[9]["recordedtime"]},
        {"as_of": "2025-06-10", "position": 12},
    ):
        assert audrey.read("state", **point) == backstop.replay(**point), point


def test_a_past_state_that_was_kept_does_not_hide_a_later_entry_for_that_day(site, audrey):
    assert audrey.read("state", as_of="2025-06-11")["funds"]["equities"]["capped_amount"] == "0.00"
    site.house.do("set_capped_amount", fund="equities", amount=7)
    assert audrey.read("state", as_of="2025-06-11")["funds"]["equities"]["capped_amount"] == "7.00"


def test_a_point_leads_from_command_to_command(site, audrey):
    ends = [int(x["sequence"]) for x in site.house.backstop.events() if x["endscommand"]]
    walked, place = [], audrey.read("point", position=0)
    while place["next"]:
        place = audrey.read("point", position=place["next"])
        walked.append(place["position"])
    assert walked == ends
    assert place["time"] == "2025-06-11T08:00:00Z"


def test_a_default_has_its_steps_and_its_timeline(audrey):
    detail = audrey.read("defaults/D1")
    assert [(x["application"]["layer"], x["application"]["amount"]) for x in detail["steps"]] == [
        ("margin_cover", "500000000.00"),
        ("defaulter_contribution", "200000000.00"),
        ("capped_amount", "40000000.00"),
        ("funded", "800000000.00"),
    ]
    first, *_, last = detail["timeline"]
    assert (first["event"], last["event"]) == ("default_notice_issued", "unfunded_call_made")
    assert last["amount"] == "800000000.00"
    problem(audrey.get("/api/defaults/D1", params={"as_of": "2025-06-09"}), 404, "not_found")


def test_a_members_position_statement_and_calls(site, audrey):
    position = audrey.read("members/BIRCH")
    assert position["services"][0]["holding"]["due"] == "250000000.00"
    assert position["defaults"][0]["borne"] == "250000000.00"
    assert audrey.read("statements/BIRCH") == site.house.backstop.statement("BIRCH")
    assert audrey.read("calls") == site.house.backstop.calls()


def test_an_id_may_hold_any_printable_character(site, audrey):
    site.house.join("equities", **{"A/B ?#%é": M})
    assert audrey.read("members/A%2FB%20%3F%23%25%C3%A9")["member"] == "A/B ?#%é"
    problem(audrey.get("/api/members/%00"), 404, "not_found")


def test_every_read_model_is_served_in_pages(site, audrey):
    assert audrey.read("tables") == sorted(all_tables())
    for table in all_tables():
        rows, after = {}, ""
        while after is not None:
            page = audrey.read(f"tables/{table}", after=after, limit=7)
            rows, after = rows | page["rows"], page["next"]
        assert rows == {key: json.loads(row) for key, row in site.system.store.rows(table)}
        assert audrey.read(f"tables/{table}", position=999, limit=1000)["rows"] == rows


def test_the_events_come_in_pages(site, audrey):
    events, after = [], 0
    while after is not None:
        page = audrey.read("events", after=after, limit=8)
        events, after = events + page["events"], page["next"]
    assert events == list(site.house.backstop.events())
    problem(audrey.get("/api/events/999"), 404, "not_found")


def test_the_feed_resumes_and_then_follows_another_writer(site, audrey):
    head = site.house.state()["position"]
    with audrey.stream("GET", "/api/feed", headers={"Last-Event-ID": str(head - 2)}) as response:
        feed = filter(None, messages(response))
        assert [int(each["id"]) for each in islice(feed, 2)] == [head - 1, head]
        site.house.do("settle_calls", service="swapclear")
        assert json.loads(next(feed)["data"])["type"] == "backstop.calls_settled.v1"


def test_an_offset_need_not_be_escaped(audrey):
    """The notice is at 09:00 in London, which is 10:00 at +02:00."""
    states = [audrey.get(f"/api/state?as_of=2025-06-10T{x}+02:00") for x in ("09:59", "10:00")]
    assert [list(each.json()["defaults"]) for each in states] == [[], ["D1"]]


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("state?position=-1", "position"),
        ("state?position=two", "position"),
        ("state?as_of=June", "as-of"),
        ("state?known_at=2025-13-01", "known-at"),
        ("state?asof=2025-06-10", "did you mean as_of?"),
        ("events?afer=3", "did you mean after?"),
        ("disclosures/2025-Q2?as_of=2025-06-10", "as_of: is not a parameter"),
        ("state?position=1&position=2", "position: is given twice"),
        ("events?limit=1001", "limit"),
        (f"events?after={2**63}", "after"),
    ],
)
def test_a_bad_query_names_its_parameter(site, path, cause):
    assert cause in problem(site.client().get(f"/api/{path}"), 400, "malformed")["detail"]


def test_what_is_not_there_is_a_problem_too(site):
    problem(site.client().get("/api/nothing"), 404, "not_found")
    problem(site.client().delete("/api/state"), 405, "method_not_allowed")


def test_health_needs_no_credential_and_metrics_count_refusals(site):
    olive = site.person("olive", "operator")
    olive.give("certify_default_loss", default="D9")
    assert site.client().get("/health").json() == {"status": "ok"}
    metrics = olive.get("/metrics").text
    assert 'backstop_refusals_total{channel="http",code="unknown_default"} 1.0' in metrics
    assert 'backstop_http_requests_total{route="give",status="409"} 1.0' in metrics


def test_damage_is_told_without_its_details(site, audrey):
    site.system.store.change("UPDATE view_rows SET content = ? WHERE kind = 'funds'", [(b"x",)])
    assert "backstop verify" in problem(audrey.get("/api/state"), 500, "damaged")["detail"]
    site.house.backstop.rebuild()
