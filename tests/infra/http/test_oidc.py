"""Against a provider of our own on loopback, with real keys and signatures."""

import json
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from domain.core.errors import Malformed, Unreachable
from infra.access import oidc
from infra.access.callers import Caller, NotAllowed, NotSignedIn
from infra.access.oidc import Claims, Provider
from tests.infra.http.site import NOTICE, problem
from tests.sample_log import admit

KEYS = {
    "rsa": ("RS256", rsa.generate_private_key(65537, 2048)),
    "ec": ("ES256", ec.generate_private_key(ec.SECP256R1())),
}


class Issuer(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Answer)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.published, self.asked, self.is_up = ["rsa"], 0, True
        self.more = {}

    def document(self, path):
        if path == "/.well-known/openid-configuration":
            return {"issuer": self.url, "jwks_uri": f"{self.url}/keys"} | self.more
        self.asked += 1
        return {"keys": [public(name) for name in self.published]}

    def token(self, key="rsa", kid=None, **claims):
        usual = {"iss": self.url, "aud": "backstop", "exp": time.time() + 60, "sub": "olive"}
        claims = usual | {"roles": ["operator"]} | claims
        algorithm, secret = KEYS[key]
        given = {name: value for name, value in claims.items() if value is not None}
        return jwt.encode(given, secret, algorithm, {"kid": kid or key})


def public(name):
    algorithm, secret = KEYS[name]
    return jwt.get_algorithm_by_name(algorithm).to_jwk(secret.public_key(), True) | {"kid": name}


class Answer(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200 if self.server.is_up else 503)
        self.end_headers()
        self.wfile.write(json.dumps(self.server.document(self.path)).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def issuer():
    with Issuer() as issuer:
        Thread(target=issuer.serve_forever, args=(0.01,)).start()
        yield issuer
        issuer.shutdown()


@pytest.fixture
def provider(issuer):
    return Provider(issuer.url, "backstop")


def test_a_providers_token_gives_commands_in_its_subjects_name(open_site, issuer, provider):
    site = open_site(provider=provider)
    problem(site.client().get("/api/state"), 401, "not_signed_in")
    olive = site.client(issuer.token())
    position = olive.give("admit_member", member="ELM", services=["equities"]).json()["position"]
    assert site.person("audrey", "auditor").read(f"events/{position}")["commandby"] == "olive"


@pytest.mark.parametrize(
    "wrong",
    [
        {"aud": "another"},
        {"aud": None},
        {"iss": "https://another.example"},
        {"exp": 1},
        {"exp": None},
        {"nbf": 2**33},
        {"sub": None},
        {"sub": "two\nlines"},
        {"key": "ec"},
        {"key": "ec", "kid": "rsa"},
        {"roles": ["member"]},
    ],
    ids=str,
)
def test_a_token_that_is_wrong_in_any_way_is_refused(issuer, provider, wrong):
    with pytest.raises(NotSignedIn):
        provider.bearer_of(issuer.token(**wrong))


def test_a_token_that_the_provider_did_not_sign_is_refused(issuer, provider):
    claims = jwt.decode(issuer.token(), options={"verify_signature": False})
    header, _, signature = issuer.token().split(".")
    for token in (
        "nonsense",
        jwt.encode(claims, None, "none", {"kid": "rsa"}),
        jwt.encode(claims, public("rsa")["n"], "HS256", {"kid": "rsa"}),
        f"{header}.{issuer.token(sub='arthur').split('.')[1]}.{signature}",
    ):
        with pytest.raises(NotSignedIn):
            provider.bearer_of(token)


def test_roles_come_from_the_claims_and_a_member_has_no_other(issuer, provider):
    nested = Provider(issuer.url, "backstop", Claims("email", "realm.roles"))
    token = issuer.token(email="o@house.example", realm={"roles": ["approver", "chef"]})
    assert nested.bearer_of(token) == Caller("o@house.example", ("approver",))
    assert provider.bearer_of(issuer.token(member="ELM")) == Caller("olive", ("member",), "ELM")
    with pytest.raises(NotAllowed):
        provider.bearer_of(issuer.token(roles="chef"))


def test_keys_rotate_and_unknown_ones_do_not_flood_the_provider(issuer, provider, monkeypatch):
    provider.bearer_of(issuer.token())
    issuer.published = ["ec"]
    for _ in range(3):
        with pytest.raises(NotSignedIn):
            provider.bearer_of(issuer.token("ec"))
    assert issuer.asked == 1
    monkeypatch.setattr(oidc, "REFETCH_SECONDS", -1)
    assert provider.bearer_of(issuer.token("ec")).name == "olive"
    with pytest.raises(NotSignedIn):
        provider.bearer_of(issuer.token("rsa"))


def test_a_provider_that_is_down_is_an_outage_and_not_a_bad_token(issuer, provider):
    issuer.is_up = False
    for _ in range(2):
        with pytest.raises(Unreachable):
            provider.bearer_of(issuer.token())


def test_known_keys_outlast_an_outage_but_not_for_ever(issuer, provider, monkeypatch):
    provider.bearer_of(issuer.token())
    issuer.is_up = False
    for name in ("KEYS_KEPT_SECONDS", "REFETCH_SECONDS"):
        monkeypatch.setattr(oidc, name, -1)
    assert provider.bearer_of(issuer.token()).name == "olive"
    with pytest.raises(Unreachable):
        provider.bearer_of(issuer.token("ec"))
    monkeypatch.setattr(oidc, "OUTAGE_SECONDS", -1)
    with pytest.raises(Unreachable):
        provider.bearer_of(issuer.token())


def test_a_keycloak_clients_id_may_hold_dots(issuer):
    provider = Provider(issuer.url, "backstop", Claims(roles="resource_access.ccp.backstop.roles"))
    clients = {"ccp": {"roles": ["operator"]}, "ccp.backstop": {"roles": ["auditor"]}}
    assert provider.bearer_of(issuer.token(resource_access=clients)).roles == ("auditor",)


@pytest.mark.parametrize(("claims", "stable"), [(Claims(), "oid"), (Claims(person="id"), "id")])
def test_one_person_under_two_names_is_not_four_eyes(open_site, issuer, cli, claims, stable):
    site = open_site(provider=Provider(issuer.url, "backstop", claims)).with_members()
    site.house.do("set_four_eyes", required=True)

    def client(sub, person):
        token = issuer.token(sub=sub, roles=["operator", "approver"], **{stable: person})
        return site.client(token)

    console, script, other = client("a", "olive"), client("b", "olive"), client("c", "arthur")
    assert console.give("propose", proposal="P1", command=NOTICE, identity="x").is_success
    approval = {"proposal": "P1", "figures": other.read("proposals/P1")["proposal"]["figures"]}
    problem(script.give("approve", **approval, identity="y"), 409, "own_proposal")
    assert other.give("approve", **approval).is_success
    assert cli("export", "--db", site.db).status == cli("audit", "backstop-bundle.zip").status == 0


def test_the_doctor_asks_the_provider(issuer, cli):
    admit("backstop.db", "ALDER")
    options = ("doctor", "--oidc-issuer", issuer.url, "--oidc-audience", "backstop")
    issuer.more = {"subject_types_supported": ["pairwise"]}
    assert "a different `sub` for each client" in cli(*options).out
    assert "keys were fetched" in cli(*options, "--oidc-person-claim", "oid").out
    issuer.is_up = False
    assert cli(*options).status == 1


def test_a_provider_on_the_network_must_use_tls():
    with pytest.raises(Malformed, match="https"):
        Provider("http://login.example", "backstop")
