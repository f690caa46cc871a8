"""The pytest plugin that gives tests real services. Each starts at its first use.

A test that uses one is marked `services`, so `-m "not services"` leaves those tests out.
"""

import os
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from tests.services.process import Missing


def pytest_configure(config):
    config.addinivalue_line("markers", "services: needs a real Kafka or PostgreSQL")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"kafka", "postgres"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("services")


def needed(make):
    """A service or a program. Where it cannot be had, skip the test, or fail it in CI."""
    try:
        return make()
    except Missing as missing:
        if os.environ.get("CI", "").lower() in ("true", "1"):
            pytest.fail(str(missing), pytrace=False)
        pytest.skip(str(missing))


@contextmanager
def provided(make):
    from tests.services.choice import running

    with running(needed(make)) as service:
        yield service


def _chosen(kind, **options):
    from tests.services.choice import choose

    with provided(lambda: choose(kind, **options)) as service:
        yield service


def _killable(kind, service):
    if not hasattr(service, "kill"):
        yield from _chosen(kind, own=True)
        return
    yield service
    service.start()


@pytest.fixture(scope="session")
def kafka():
    """A broker, at `kafka.address`."""
    yield from _chosen("kafka")


@pytest.fixture(scope="session")
def postgres():
    """A server, at `postgres.address`. Most tests want `postgres_url`."""
    yield from _chosen("postgres")


@pytest.fixture
def killable_kafka(kafka):
    """A broker with `kill()` and `start()`."""
    yield from _killable("kafka", kafka)


@pytest.fixture
def killable_postgres(postgres):
    """A server with `kill()` and `start()`."""
    yield from _killable("postgres", postgres)


@pytest.fixture
def standby(postgres):
    """A hot standby, whose `primary` is a server of the test's own."""
    from tests.services.local_postgres import LocalPostgres, LocalStandby

    with provided(LocalPostgres) as primary, provided(lambda: LocalStandby(primary)) as standby:
        yield standby


@pytest.fixture(scope="session")
def secure_kafka(kafka):
    """A broker with a TLS and SASL listener and access lists, which only the local one has."""
    from tests.services.local_kafka import LocalKafka

    if isinstance(kafka, LocalKafka):
        yield kafka
        return
    with provided(LocalKafka) as broker:
        yield broker


def execute(url, statement):
    import psycopg

    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


@contextmanager
def databases_on(server):
    """A function that makes an empty database and returns its URL. All are dropped at the end."""
    names = []

    def create():
        names.append(f"backstop_test_{uuid.uuid4().hex}")
        execute(server.address, f"CREATE DATABASE {names[-1]}")
        return urlsplit(server.address)._replace(path=f"/{names[-1]}").geturl()

    try:
        yield create
    finally:
        server.start()
        for name in names:
            execute(server.address, f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def new_postgres_url(postgres):
    with databases_on(postgres) as create:
        yield create


@pytest.fixture
def postgres_url(new_postgres_url):
    """The URL of an empty database."""
    return new_postgres_url()


@pytest.fixture
def topic_prefix():
    """A prefix that no other test's topics have."""
    return f"test-{uuid.uuid4().hex[:12]}"


@pytest.fixture
def closed_port():
    """A loopback port that is held for the test, and refuses every connection."""
    import socket

    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]
