"""What lies outside the database: the topics, and who may sign in."""

from collections.abc import Iterator
from contextlib import closing

from consumers.log.identity import check_holds, head_of
from consumers.log.store import Store
from infra.access.oidc import Provider
from infra.access.tokens import tokens
from infra.doctor.findings import Finding, guarded
from infra.kafka import binding, topics
from infra.kafka.connection import Connection
from infra.kafka.settings import Settings
from infra.kafka.topic_checks import EVENTS, KINDS


def identity(store: Store, provider: Provider | None) -> Iterator[Finding]:
    good = [token for token in tokens(store).values() if token.standing == "good"]
    if good:
        yield Finding("identity", "ok", f"tokens that are good: {len(good)}")
    elif not provider:
        advice = "run `backstop token add`, or set BACKSTOP_OIDC_ISSUER"
        yield Finding("identity", "warning", f"nobody can sign in; {advice}")
    if provider and provider.has_a_subject_for_each_client():
        yield Finding(
            "identity",
            "warning",
            "the provider gives a person a different `sub` for each client; see that its tokens "
            "have `oid`, or name a stable claim with --oidc-person-claim",
        )
    elif provider:
        yield Finding("identity", "ok", "the provider's keys were fetched")


def kafka(store: Store | None, settings: Settings) -> Iterator[Finding]:
    with closing(Connection(settings)) as connection:
        topics.identity(connection, EVENTS)  # A broker that is away is one fault, and not five.
        for kind in KINDS:
            yield from guarded("topics", _topic(connection, kind))
    if store:
        for where, head in binding.survey(settings).sightings:
            check_holds(store, head, where)
            behind = head_of(store).position - head.position
            yield Finding("topics", "ok", f"{where} is of this log, and {behind:,} events behind")


def _topic(connection: Connection, kind: str) -> Iterator[Finding]:
    name, loop = connection.settings.named(kind), "publish" if kind == EVENTS else "intake"
    with connection.attempt():
        topic = topics.describe(connection, kind)
        if topic and kind == EVENTS:
            topics.only_partition(topics.partitions_of(connection, kind))
    if topic is None:
        advice = f"check --topic-prefix, or start `backstop {loop}`"
        yield Finding("topics", "warning", f"{name} is not there; {advice}")
        return
    found = [Finding("topics", "warning", f"{name} {warning}") for warning in topic.warnings()]
    for key, value in topic.corrections().items():
        advice = f"set it, or let `backstop {loop}` do so"
        found.append(Finding("topics", "fault", f"{name} needs {key}={value}; {advice}"))
    yield from found or [Finding("topics", "ok", f"{name}, replicas: {topic.replicas}")]
