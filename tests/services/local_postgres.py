"""A PostgreSQL server from the machine's own package, on loopback."""

import os
import secrets
import shutil
import signal
from pathlib import Path

import psycopg

from tests.services.process import LocalServer, Missing, free_ports


def accepts_connections(url):
    try:
        psycopg.connect(url, connect_timeout=2).close()
    except psycopg.OperationalError:
        return False
    return True


def find_programs():
    """The directory of `initdb` and `postgres`. Debian keeps it off the PATH."""
    debian = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    newest = max(debian, key=lambda path: float(path.parts[-3]), default=None)
    initdb = newest or shutil.which("initdb")
    if not initdb:
        raise Missing("install a PostgreSQL server (apt-get install postgresql)")
    return Path(initdb).resolve().parent


class LocalPostgres(LocalServer):
    name = "postgres"
    # Ends every backend at once, with no checkpoint, so the next start is a crash recovery.
    # SIGKILL would reach the parent alone.
    crash_signal = signal.SIGQUIT

    def __init__(self):
        self.programs = find_programs()
        super().__init__()
        (self._port,) = free_ports(1)
        self._password = secrets.token_hex(12)
        self.address = f"postgresql://backstop:{self._password}@127.0.0.1:{self._port}/postgres"

    def prepare(self):
        password = self.directory / "password"
        password.write_text(self._password)
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            self.run_as_nobody()
        self.run_tool(
            self.programs / "initdb",
            "--pgdata=data",
            "--username=backstop",
            "--pwfile=password",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            "--no-sync",
        )

    def command(self):
        listen = ("-h", "127.0.0.1", "-p", str(self._port), "-k", "")
        return [self.programs / "postgres", "-D", "data", *listen]

    def is_ready(self):
        return accepts_connections(self.address)


class LocalStandby(LocalPostgres):
    """A hot standby of a local server."""

    def __init__(self, primary):
        super().__init__()
        self.primary = primary
        self.address = primary.address.replace(f":{primary._port}/", f":{self._port}/")
        self.both = primary.address.replace("@", f"@127.0.0.1:{self._port},")  # It comes first.

    def prepare(self):
        if os.geteuid() == 0:
            self.run_as_nobody()
        options = ("--pgdata=data", "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
        self.run_tool(self.programs / "pg_basebackup", "-d", self.primary.address, *options)
