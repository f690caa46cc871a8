"""What each topic must be like, and what it had better be like."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from infra.kafka.connection import BATCH_BYTES

EVENTS, COMMANDS, RESULTS, DEAD_LETTERS = KINDS = "events", "commands", "results", "dead-letters"

MESSAGE_BYTES = "1048588"
FOR_EVER = {"cleanup.policy": "delete", "retention.ms": "-1", "retention.bytes": "-1"}
MOST_REPLICAS = 3
_A_DAY_MS = 24 * 3600 * 1000


@dataclass(frozen=True)
class Topic:
    """`settings` is empty if this client may not read them."""

    kind: str
    name: str
    partitions: int
    replicas: int
    in_sync: int
    brokers: int
    settings: Mapping[str, str]

    def corrections(self) -> dict[str, str]:
        """The settings without which messages would be lost, or a writer blocked."""
        needed = {EVENTS: FOR_EVER, COMMANDS: {"cleanup.policy": "delete"}}.get(self.kind, {})
        wrong = {key: value for key, value in needed.items() if self._differs(key, value)}
        if self.kind != COMMANDS and self._number("max.message.bytes", BATCH_BYTES) < BATCH_BYTES:
            wrong["max.message.bytes"] = MESSAGE_BYTES
        return wrong

    def warnings(self) -> Iterator[str]:
        """What an operator may have chosen, but should know of."""
        if not self.settings:
            yield "cannot be checked, as its settings cannot be read; allow DescribeConfigs on it"
        if self.kind == COMMANDS and self.partitions > 1:
            yield (
                f"has {self.partitions} partitions, and commands keep their order only within "
                "one; send those that depend on each other with one key"
            )
        yield from self._retention()
        yield from self._replication()

    def _retention(self) -> Iterator[str]:
        if self.kind == COMMANDS:
            for key in ("retention.ms", "retention.bytes"):
                if self._differs(key, "-1"):
                    yield (
                        f"has {key}={self.settings[key]}, so commands may be deleted before they "
                        "are read or backed up; set it to -1"
                    )
        elif self.kind != EVENTS:
            if self._differs("cleanup.policy", "delete"):
                yield "is compacted, so a message may hide an earlier; set cleanup.policy=delete"
            if 0 <= self._number("retention.ms", -1) < _A_DAY_MS:
                yield "keeps messages for less than a day; raise retention.ms"

    def _replication(self) -> Iterator[str]:
        if self.replicas < min(MOST_REPLICAS, self.brokers):
            yield f"is on {self.replicas} of {self.brokers} brokers; reassign it to more"
        if self.in_sync < self.replicas:
            yield f"has {self.in_sync} of its {self.replicas} replicas in sync; look at the brokers"
        least = self._number("min.insync.replicas", 0)
        if least == 1 and self.replicas >= MOST_REPLICAS:
            yield "accepts a message that only one broker has; set min.insync.replicas=2"
        if least > max(1, self.replicas - 1):
            yield (
                f"has min.insync.replicas={least} and {self.replicas} replicas, so it cannot be "
                "written unless every broker is up; lower it"
            )
        if self._differs("unclean.leader.election.enable", "false"):
            yield "may lose messages at a failover; set unclean.leader.election.enable=false"

    def _differs(self, key: str, value: str) -> bool:
        return self.settings.get(key, value) != value

    def _number(self, key: str, otherwise: int) -> int:
        return int(self.settings.get(key, otherwise))
