"""A real server on loopback, over a clearing house in which each figure is easy to recognise."""

import json
from threading import Thread
from uuid import uuid4

import httpx

from infra.access import tokens
from infra.access.gate import Gate
from infra.http.backend import Backend
from infra.http.limits import Limits
from infra.http.server import Server
from infra.wiring import wire
from tests.house import House, M

NOTICE = {"type": "issue_default_notice", "default": "D1", "member": "DAMSON", "ground": "5(a)"}
UNHURRIED = Limits(requests_a_second=10_000, failures_a_second=10_000)


class Client(httpx.Client):
    def give(self, type, **fields):
        return self.post("/api/commands", json={"type": type, "id": uuid4().hex, **fields})

    def read(self, path, **query):
        response = self.get(f"/api/{path}", params=query)
        assert response.status_code == 200, response.text
        return response.json()

    def upload(self, command, name, content):
        form = {"command": json.dumps({"id": uuid4().hex} | command)}
        return self.post("/api/commands", data=form, files={"file": (name, content)})


class Site:
    """`house` writes to the server's database from outside, as the command line would."""

    def __init__(self, db, limits=UNHURRIED, provider=None):
        self.db, self.house = db, House(db)
        self.system = wire(str(db), create=False)
        self.backend = Backend(self.system, Gate(self.system.store, provider), limits)
        self._server = Server(self.backend, "127.0.0.1", 0)
        self.url = self._server.url
        self._thread = Thread(target=self._server.run)
        self._thread.start()
        self._clients = []

    def close(self):
        for client in self._clients:
            client.close()
        self._server.stop()
        self._thread.join()
        self.system.close()
        self.house.check()
        self.house.backstop.close()

    def token(self, name, *roles, member=None):
        return tokens.issue(self.system.store, name, list(roles), member)[0]

    def client(self, token=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._clients.append(
            Client(base_url=self.url, headers=headers, trust_env=False, verify=False, timeout=60)
        )
        return self._clients[-1]

    def person(self, name, *roles, member=None):
        return self.client(self.token(name, *roles, member=member))

    def with_members(self):
        self.house.join("swapclear", ALDER=400 * M, BIRCH=250 * M, CEDAR=150 * M, DAMSON=200 * M)
        self.house.do("set_capped_amount", fund="rates", amount=40 * M)
        return self

    def with_default(self):
        """1,700 - 500 - 200 - 40 takes the survivors' whole 800, and 160 is left for a call."""
        house = self.with_members().house
        house.default("DAMSON", at="2025-06-10")
        house.do("record_margin_cover", default="D1", service="swapclear", amount=500 * M)
        house.lose("swapclear", 1700 * M, at="2025-06-11")
        house.do("call_unfunded", default="D1", service="swapclear")
        return self


def problem(response, status, code):
    document = response.json()
    assert (response.status_code, document.get("code")) == (status, code), document
    assert response.headers["content-type"] == "application/problem+json"
    assert (document["type"], document["status"]) == (f"urn:backstop:problem:{code}", status)
    return document


def messages(response):
    """A feed's messages, as mappings of their fields. A heartbeat is an empty one."""
    message = {}
    for line in response.iter_lines():
        if not line:
            yield message
            message = {}
        elif not line.startswith(":"):
            name, _, value = line.partition(": ")
            message[name] = value
