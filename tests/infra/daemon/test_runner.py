import json
import logging
import os
import signal

import pytest

from domain.core.errors import Damaged, Unreachable
from infra.daemon.logs import structured_logs
from infra.daemon.metrics import Metrics
from infra.daemon.runner import Runner
from infra.daemon.stopping import Stop, stop_on_signals

DOWN = Unreachable("down")


class Script(Stop):
    """A loop whose steps are given, with a clock that moves only when the runner waits."""

    def __init__(self, *steps):
        self.steps, self.waits, self.behind = list(steps), [], 1

    def step(self):
        step = self.steps.pop(0)
        self.is_asked = not self.steps
        if isinstance(step, Exception):
            raise step
        return step

    def lag(self):
        return self.behind

    def wait(self, seconds):
        self.waits.append(seconds)

    def run(self, once=False, **options):
        self.metrics = Metrics()
        runner = Runner("test", self, self, self.metrics, clock=lambda: sum(self.waits), **options)
        return runner.run(once=once)

    def metric(self, name):
        return self.metrics.registry.get_sample_value(f"backstop_{name}", {"loop": "test"})


def test_once_stops_when_caught_up():
    script = Script(3, 2, 0, 9)
    assert script.run(once=True) == 5
    assert (script.metric("messages_total"), script.metric("lag")) == (5, 0)


def test_an_outage_is_retried_ever_more_slowly_and_success_starts_that_afresh():
    script = Script(*[DOWN] * 9, 1, DOWN, 0)
    assert script.run() == 1
    longest = [0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 10, 10, 10, 0, 0.2]
    assert all(most / 2 <= wait <= most for wait, most in zip(script.waits, longest, strict=False))
    assert script.metric("retries_total") == 10


def test_only_once_gives_up_on_an_outage():
    assert Script(*[DOWN] * 100).run() == 0
    script = Script(*[DOWN] * 100)
    with pytest.raises(Unreachable):
        script.run(once=True)
    assert 60 < sum(script.waits) <= 70


def test_damage_is_not_retried():
    with pytest.raises(Damaged):
        Script(Damaged("broken"), 1).run()


def test_a_standby_does_no_work_and_once_ends_when_the_other_has_caught_up():
    script = Script(1)

    def may_work():
        script.behind = int(sum(script.waits) < 3)
        return False

    assert script.run(once=True, may_work=may_work) == 0
    assert (script.steps, script.metric("active")) == ([1], 0)
    assert sum(script.waits) >= 3


def test_a_process_that_fails_gives_a_standby_its_turn_and_says_that_it_is_ill():
    script, given_up = Script(1, DOWN, DOWN), []
    script.run(let_go=lambda: given_up.append(script.metrics.health.status))
    assert given_up == ["ok", "failing"]
    assert (script.metrics.health.status, script.metric("active")) == ("failing", 0)


def test_a_signal_asks_for_a_stop_and_the_handlers_are_put_back():
    before = signal.getsignal(signal.SIGINT)
    with stop_on_signals() as stop:
        os.kill(os.getpid(), signal.SIGTERM)
        stop.wait(60)
        assert stop.is_asked
    assert signal.getsignal(signal.SIGINT) is before


def test_logs_are_json_lines_without_secrets(capsys, monkeypatch):
    monkeypatch.setenv("BACKSTOP_KAFKA_PASSWORD", "hunter2")
    with structured_logs("debug"):
        logging.getLogger("kafka.admin").debug("configuration: swordfish")
        logging.getLogger("backstop.test").warning(
            "two\nlines postgresql://me:swordfish@db/log?password=swordfish",
            extra={"offset": 7, "cause": Unreachable("refused hunter2")},
        )
    (line,) = map(json.loads, capsys.readouterr().err.splitlines())
    assert line.pop("time")
    assert line == {
        "level": "warning",
        "logger": "backstop.test",
        "message": "two\nlines postgresql://me:***@db/log?password=***",
        "offset": 7,
        "cause": "refused ***",
    }
