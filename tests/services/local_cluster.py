"""Three Kafka brokers on loopback. The first is also the only controller, so it must stay up."""

from concurrent.futures import ThreadPoolExecutor

from tests.services.local_kafka import LocalKafka

REPLICATED = {
    "offsets.topic.replication.factor": 3,
    # How soon a broker that has died loses the partitions that it led.
    "broker.session.timeout.ms": 6000,
    "broker.heartbeat.interval.ms": 500,
}


class LocalCluster:
    def __init__(self):
        first = LocalKafka(REPLICATED)
        others = [LocalKafka(REPLICATED | {"node.id": id}, joining=first) for id in (2, 3)]
        self.brokers = dict(enumerate([first, *others], 1))
        self.address = ",".join(each.address for each in self.brokers.values())

    def start(self):
        with ThreadPoolExecutor() as pool:
            list(pool.map(LocalKafka.start, self.brokers.values()))

    def stop(self):
        for each in self.brokers.values():
            each.stop()
