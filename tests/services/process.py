"""What every test service has in common, and a server run as a child process."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

START_SECONDS = 180
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "backstop"


class Missing(Exception):
    """This machine lacks the means to start a service. The message says what to install."""


def find_program(name):
    found = shutil.which(name) or shutil.which(name, path=f"/usr/sbin{os.pathsep}{CACHE}")
    if not found:
        raise Missing(f"install {name} (on Debian, run .ci/services)")
    return found


def free_ports(count):
    """Distinct loopback ports that nothing is listening on."""
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [held.getsockname()[1] for held in sockets]
    for held in sockets:
        held.close()
    return ports


def wait_until(condition, what, seconds=START_SECONDS):
    """Return the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        time.sleep(0.05)
    return value


class LocalServer:
    """A server with a scratch directory. `kill` crashes it, and `start` brings its data back."""

    name = "server"
    crash_signal = signal.SIGKILL

    def __init__(self):
        self.directory = Path(tempfile.mkdtemp(prefix=f"backstop-{self.name}-"))
        self.run_as = {}
        self._process = None
        self._prepared = False

    def prepare(self):
        """Lay out the data directory, once."""
        raise NotImplementedError

    def command(self):
        raise NotImplementedError

    def is_ready(self):
        raise NotImplementedError

    def run_as_nobody(self):
        self.run_as = {"user": "nobody"}
        for path in (self.directory, *self.directory.iterdir()):
            shutil.chown(path, "nobody")

    def run_tool(self, *command):
        done = subprocess.run(
            command, cwd=self.directory, capture_output=True, text=True, **self.run_as
        )
        if done.returncode:
            raise RuntimeError(f"cannot set up {self.name}:\n{done.stdout}{done.stderr}")

    def output(self):
        return (self.directory / "output.log").read_text(errors="replace")

    def start(self):
        if self._process is not None:
            return
        if not self._prepared:
            self.prepare()
            self._prepared = True
        with (self.directory / "output.log").open("wb") as output:
            self._process = subprocess.Popen(
                self.command(),
                cwd=self.directory,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                **self.run_as,
            )
        wait_until(self._is_up, f"{self.name} to start")

    def _is_up(self):
        if self._process.poll() is not None:
            raise RuntimeError(f"{self.name} stopped while starting:\n{self.output()[-3000:]}")
        return self.is_ready()

    def kill(self):
        if self._process is not None:
            self._process.send_signal(self.crash_signal)
            self._process.wait()
            self._process = None

    def stop(self):
        self.kill()
        shutil.rmtree(self.directory, ignore_errors=True)
