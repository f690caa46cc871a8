"""Apache Kafka from its own jars, as one KRaft node on loopback."""

import base64
import hashlib
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import uuid
from contextlib import suppress
from pathlib import Path

from tests.services.certificates import write_certificate
from tests.services.process import CACHE, LocalServer, Missing, free_ports

POM = Path(__file__).with_name("pom.xml")
COPY_JARS = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies"
INSTALL = "install Java 17 or later and Maven (apt-get install default-jre-headless maven)"
# A small heap and the quick compiler only: the broker is short-lived and shares the machine.
JVM = ("-Xms64m", "-Xmx384m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1")

ONE_NODE = {
    "node.id": 1,
    "process.roles": "broker,controller",
    "controller.listener.names": "CONTROLLER",
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "transaction.state.log.num.partitions": 1,
    "group.initial.rebalance.delay.ms": 0,
    # Everything is open until a test gives it an access list.
    "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
    "allow.everyone.if.no.acl.found": "true",
}


def find_java():
    java = shutil.which("java")
    banner = java and subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    version = re.search(r'version "(\d+)', banner or "")
    if not version or int(version[1]) < 17:
        raise Missing(f"Kafka needs Java: {INSTALL}")
    return java


def fetch_jars():
    """The directory of the broker's jars, fetched with Maven the first time."""
    jars = CACHE / f"kafka-{hashlib.sha256(POM.read_bytes()).hexdigest()[:12]}"
    if jars.is_dir():
        return jars
    maven = shutil.which("mvn")
    if not maven:
        raise Missing(f"Kafka's jars are fetched with Maven: {INSTALL}")
    print(f"Fetching Kafka's jars into {jars}", file=sys.stderr)
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        shutil.copy(POM, scratch)
        command = [maven, "--quiet", "--batch-mode", COPY_JARS, "-DoutputDirectory=jars"]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
        if done.returncode:
            raise Missing(f"Maven could not fetch Kafka's jars: {done.stdout.strip()[:500]}")
        with suppress(OSError):  # Another process fetched them meanwhile.
            Path(scratch, "jars").rename(jars)
    return jars


class LocalKafka(LocalServer):
    """`address` is open. `secure_address` wants TLS, a client certificate and a SASL password."""

    name = "kafka"
    username = "backstop"

    def __init__(self, settings=None, joining=None):
        self._java = (find_java(), *JVM, "-cp", str(fetch_jars() / "*"))
        super().__init__()
        self.address, self.secure_address, self._controller = (
            f"127.0.0.1:{port}" for port in free_ports(3)
        )
        self._settings, self._joining = settings or {}, joining
        self._cluster = base64.urlsafe_b64encode(uuid.uuid4().bytes).decode().rstrip("=")
        if joining:
            self._cluster, self._controller = joining._cluster, joining._controller
        self.password = secrets.token_hex(12)
        self.certificate = self.directory / "certificate.pem"
        self.identity = self.directory / "identity.pem"

    def _properties(self):
        listeners = f"PLAINTEXT://{self.address},SECURE://{self.secure_address}"
        security = "org.apache.kafka.common.security"
        login = f'user_{self.username}="{self.password}"'
        role = {"process.roles": "broker", "listeners": listeners} if self._joining else {}
        properties = {
            "log.dirs": self.directory / "data",
            "listeners": f"{listeners},CONTROLLER://{self._controller}",
            "advertised.listeners": listeners,
            "listener.security.protocol.map": (
                "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURE:SASL_SSL"
            ),
            "controller.quorum.voters": f"1@{self._controller}",
            "log.cleaner.dedupe.buffer.size": 2**21,
            "log.index.size.max.bytes": 2**18,
            "num.network.threads": 1,
            "num.io.threads": 2,
            "ssl.keystore.type": "PEM",
            "ssl.keystore.location": self.identity,
            "ssl.truststore.type": "PEM",
            "ssl.truststore.location": self.certificate,
            "listener.name.secure.ssl.client.auth": "required",
            "listener.name.secure.sasl.enabled.mechanisms": "PLAIN,SCRAM-SHA-512",
            "listener.name.secure.plain.sasl.jaas.config": (
                f"{security}.plain.PlainLoginModule required {login};"
            ),
            "listener.name.secure.scram-sha-512.sasl.jaas.config": (
                f"{security}.scram.ScramLoginModule required;"
            ),
        }
        return ONE_NODE | properties | role | self._settings

    def prepare(self):
        write_certificate(self.directory)
        lines = (f"{key}={value}\n" for key, value in self._properties().items())
        (self.directory / "server.properties").write_text("".join(lines))
        self.run_tool(
            *self._java,
            "kafka.tools.StorageTool",
            "format",
            "--config=server.properties",
            f"--cluster-id={self._cluster}",
            f"--add-scram=SCRAM-SHA-512=[name={self.username},password={self.password}]",
        )

    def command(self):
        return [*self._java, "kafka.Kafka", "server.properties"]

    def is_ready(self):
        return "Kafka Server started" in self.output()
