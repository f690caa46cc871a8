import json
import subprocess
import uuid
from contextlib import closing, suppress
from urllib.parse import urlsplit

import pytest
from kafka import KafkaAdminClient, KafkaConsumer, KafkaProducer, TopicPartition
from kafka.admin import ConfigResource
from kafka.errors import KafkaError, TopicAlreadyExistsError, UnknownTopicOrPartitionError

from infra.kafka import connection
from tests.conftest import ROOT
from tests.services.fixtures import execute, needed
from tests.services.local_postgres import find_programs
from tests.services.process import wait_until

KINDS = ("events", "commands", "results", "dead-letters")


class Client:
    """An ordinary Kafka client of one test's topics. It uses none of Backstop's code."""

    def __init__(self, address, prefix):
        self.address, self.prefix = address, prefix
        self.options = ("--kafka", address, "--topic-prefix", prefix)

    def topic(self, kind):
        return f"{self.prefix}.{kind}"

    def admin(self):
        return KafkaAdminClient(bootstrap_servers=self.address)

    def create(self, kind, partitions=1, **configs):
        configs = {name.replace("_", "."): str(value) for name, value in configs.items()}
        wanted = {"num_partitions": partitions, "replication_factor": 1, "configs": configs}
        with self.admin() as admin:
            with suppress(TopicAlreadyExistsError):
                admin.create_topics({self.topic(kind): wanted})
            admin.wait_for_topics([self.topic(kind)])

    def delete(self, kind):
        with self.admin() as admin:
            admin.delete_topics([self.topic(kind)])

    def settings(self, kind):
        with self.admin() as admin:
            resource = ConfigResource("topic", self.topic(kind))
            found = admin.describe_configs([resource], config_filter="all")["topic"]
        return {name: each["value"] for name, each in found[self.topic(kind)].items()}

    def alter(self, kind, settings):
        with self.admin() as admin:
            admin.alter_configs([ConfigResource("topic", self.topic(kind), settings)])
        wait_until(lambda: settings.items() <= self.settings(kind).items(), "the settings")

    def _partition(self, kind):
        with self.admin() as admin:
            return admin.describe_topics([self.topic(kind)])[0]["partitions"][0]

    def has_dropped(self, broker, kind):
        with suppress(KafkaError):  # It may have asked that very broker.
            return broker not in self._partition(kind)["isr_nodes"]
        return False

    def lead_from(self, kind, brokers):
        """Make the first of these brokers the topic's leader."""
        with self.admin() as admin:
            admin.alter_partition_reassignments({TopicPartition(self.topic(kind), 0): brokers})

            def leads():
                admin.elect_leaders(0, {self.topic(kind): [0]}, raise_errors=False)
                return self._partition(kind)["leader_id"] == brokers[0]

            wait_until(leads, "the election")

    def send(self, kind, *messages, partition=0, **options):
        self.create(kind)
        with KafkaProducer(bootstrap_servers=self.address, **options) as producer:
            values = (
                m if isinstance(m, bytes | None) else json.dumps(m).encode() for m in messages
            )
            sent = [producer.send(self.topic(kind), v, b"key", partition=partition) for v in values]
            for future in sent:
                future.get(timeout=60)

    def read(self, kind):
        """Every record on the topic's first partition."""
        partition, records = TopicPartition(self.topic(kind), 0), []
        with KafkaConsumer(
            bootstrap_servers=self.address, allow_auto_create_topics=False, fetch_max_wait_ms=50
        ) as consumer:
            if partition.topic in consumer.topics():
                consumer.assign([partition])
                consumer.seek_to_beginning()
                end = consumer.end_offsets([partition])[partition]
                while consumer.position(partition) < end:
                    records += consumer.poll(timeout_ms=200).get(partition, [])
        return records

    def values(self, kind):
        return [record.value for record in self.read(kind)]

    def results(self, at_least=0):
        wait_until(lambda: len(self.read("results")) >= at_least, f"{at_least} results")
        return [json.loads(value) for value in self.values("results")]

    def close(self):
        with self.admin() as admin, suppress(UnknownTopicOrPartitionError):
            if ours := set(map(self.topic, KINDS)) & set(admin.list_topics()):
                admin.delete_topics(list(ours))


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """On a busy machine, a broker that is there can take longer than a user would wait."""
    monkeypatch.setattr(connection, "CONNECT_MS", 30_000)


@pytest.fixture
def client(kafka, topic_prefix):
    with closing(Client(kafka.address, topic_prefix)) as client:
        yield client


@pytest.fixture
def killable_client(killable_kafka, topic_prefix):
    return Client(killable_kafka.address, topic_prefix)


@pytest.fixture
def once(cli, client):
    """Runs a loop in this process until it has caught up."""
    return lambda *arguments: cli(*arguments, *client.options, "--once", "--json")


@pytest.fixture
def roles(postgres_url, cli):
    """The URLs of a writer and a reader, with the grants that are shipped."""
    cli("token", "add", "olive", "--role", "operator", "--db", postgres_url)
    names = {role: f"{role}_{uuid.uuid4().hex}" for role in ("writer", "reader")}
    for name in names.values():
        execute(postgres_url, f"CREATE ROLE {name} LOGIN PASSWORD '{name}'")
    settings = [f"-v{key}={value}" for key, value in (names | {"schema": "public"}).items()]
    psql = [needed(find_programs) / "psql", "-qvON_ERROR_STOP=1", *settings, postgres_url]
    subprocess.run([*psql, "-f", ROOT / "deploy/grants.sql"], check=True)
    url = urlsplit(postgres_url)
    host = url.netloc.rpartition("@")[2]
    yield [url._replace(netloc=f"{name}:{name}@{host}").geturl() for name in names.values()]
    for name in names.values():
        execute(postgres_url, f"DROP OWNED BY {name}; DROP ROLE {name}")
