import pytest

from domain.core.errors import Malformed
from infra.access import tokens
from infra.http.server import Server
from tests.infra.http.site import NOTICE, problem

SETTLE = {"type": "settle_calls", "service": "swapclear"}


def test_without_credentials_the_server_is_read_only_and_says_how_to_add_some(site):
    anyone = site.with_members().client()
    assert anyone.read("state") == site.house.state()
    for response in (
        anyone.give(**SETTLE),
        anyone.post("/api/previews", json=SETTLE),
        anyone.post("/api/what-if", json={"commands": [SETTLE]}),
        anyone.get("/api/state", headers={"Host": "backstop.example"}),
    ):
        assert "backstop token add" in problem(response, 403, "not_allowed")["detail"]


def test_without_credentials_it_listens_on_loopback_alone(site):
    with pytest.raises(Malformed, match="backstop token add"):
        Server(site.backend, "0.0.0.0", 0)


def test_the_first_token_shuts_the_server_and_revoking_it_does_not_open_it(site):
    anyone = site.client()
    assert anyone.get("/api/state").status_code == 200
    olive = site.person("olive", "operator")
    assert olive.read("session")["name"] == "olive"
    tokens.revoke(site.system.store, "olive")
    assert "revoked" in problem(olive.get("/api/state"), 401, "not_signed_in")["detail"]
    assert anyone.get("/api/state").headers["WWW-Authenticate"] == "Bearer"


def test_a_token_expires(site):
    secret, _ = tokens.issue(site.system.store, "olive", ["operator"], days=0)
    refused = site.client(secret).get("/api/state")
    assert "expired" in problem(refused, 401, "not_signed_in")["detail"]


@pytest.mark.parametrize(
    ("role", "allowed"),
    [
        ("operator", {"settle_calls", "propose", "reject"}),
        ("approver", {"approve", "reject"}),
        ("auditor", set()),
    ],
)
def test_each_role_gives_its_own_commands(site, role, allowed):
    person = site.with_members().person("pat", role)
    commands = [
        SETTLE,
        {"type": "propose", "proposal": "P1", "command": NOTICE},
        {"type": "approve", "proposal": "P1", "figures": "x"},
        {"type": "reject", "proposal": "P1"},
    ]
    assert {x["type"] for x in commands if person.give(**x).status_code != 403} == allowed
    assert person.read("state")["position"] > 0


def test_every_answer_forbids_outside_requests_and_caching(site):
    for path in ("/", "/console/main.js", "/api/state", "/api/nothing"):
        headers = site.client().get(path).headers
        assert headers["Content-Security-Policy"].startswith(
            "default-src 'none'; script-src 'self';"
        )
        assert headers["Cache-Control"] == "no-store"
