"""PgBouncer in front of a server, set up as many are: it drops the `options` of a URL."""

import os
from urllib.parse import urlsplit

from tests.services.local_postgres import accepts_connections
from tests.services.process import LocalServer, find_program, free_ports


class LocalPgBouncer(LocalServer):
    name = "pgbouncer"

    def __init__(self, url, mode):
        self._program = find_program("pgbouncer")
        super().__init__()
        self._server, self._mode = urlsplit(url), mode
        (self._port,) = free_ports(1)
        login = self._server.netloc.rpartition("@")[0]
        self.address = self._server._replace(netloc=f"{login}@127.0.0.1:{self._port}").geturl()

    def prepare(self):
        server = self._server
        (self.directory / "users.txt").write_text(f'"{server.username}" "{server.password}"\n')
        (self.directory / "pgbouncer.ini").write_text(
            f"[databases]\n* = host={server.hostname} port={server.port or 5432}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self._port}\n"
            "unix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users.txt\n"
            f"pool_mode = {self._mode}\nignore_startup_parameters = options\n"
        )
        if os.geteuid() == 0:  # It refuses to run as root.
            self.run_as_nobody()

    def command(self):
        return [self._program, "pgbouncer.ini"]

    def is_ready(self):
        return accepts_connections(self.address)
