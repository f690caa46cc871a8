import json
from itertools import islice

from tests.infra.http.site import messages, problem
from tests.sample_log import admit


def test_the_feed_does_not_go_on_from_an_event_that_a_restore_has_lost(open_site, cli):
    site = open_site().with_members()
    head = site.house.state()["position"]

    def feed(last):
        return site.client().stream("GET", "/api/feed", headers={"Last-Event-ID": str(last)})

    def check_refused(last):
        with feed(last) as response:
            response.read()
            problem(response, 409, "unknown_event")

    check_refused(head + 1)
    problem(site.client().get("/api/feed", params={"after": head + 1}), 409, "unknown_event")
    cli("rewind", "--db", site.db, "--yes")
    admit(site.db, "ELM", "FIR")
    check_refused(head + 1)  # The position is there again, with another event.
    with feed(head) as response:
        first, second = islice(filter(None, messages(response)), 2)
    assert first["id"] == json.loads(first["data"])["id"] != str(head + 1)
    with feed(first["id"]) as response:
        assert next(filter(None, messages(response))) == second
