"""`backstop serve`."""

import argparse
import os
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from domain.core.errors import Malformed
from infra.cli.commands.stream import add_log_level
from infra.cli.options import Args, Commands, subcommand, whole

if TYPE_CHECKING:
    from infra.access.oidc import Provider


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "serve",
        serve,
        "serve the HTTP API and the web console",
        "Until `backstop token add` or --oidc-issuer sets up credentials, it is read-only and "
        "listens on loopback alone.",
        json=False,
    )
    option = parser.add_argument
    option("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    option("--port", type=whole(0, 65535), default=8000, help="0 for any (default: %(default)s)")
    option("--tls-cert", type=Path, metavar="FILE", help="serve HTTPS with this PEM certificate")
    option("--tls-key", type=Path, metavar="FILE", help="its key, if that is in another file")
    option(
        "--rate",
        type=whole(1, 10**6),
        default=50,
        metavar="N",
        help="requests a second for each caller (default: %(default)s)",
    )
    option(
        "--max-upload",
        type=whole(1, 10**6),
        default=512,
        metavar="MIB",
        help="the largest upload (default: %(default)s)",
    )
    add_log_level(parser)
    add_oidc(parser)


def add_oidc(parser: argparse.ArgumentParser) -> None:
    oidc = parser.add_argument_group(
        "OpenID Connect", "Each defaults to a variable, such as $BACKSTOP_OIDC_ISSUER."
    )
    for name, default, metavar, help in (
        ("issuer", None, "URL", "accept this provider's bearer tokens"),
        ("audience", None, "TEXT", "the `aud` that they must have"),
        ("name-claim", "sub", "CLAIM", "who the caller is (default: %(default)s)"),
        ("person-claim", None, "CLAIM", "what stays the same for a person (default: oid, or sub)"),
        ("roles-claim", "roles", "CLAIM", "the caller's roles (default: %(default)s)"),
        ("member-claim", "member", "CLAIM", "a member's id (default: %(default)s)"),
    ):
        given = os.environ.get(f"BACKSTOP_OIDC_{name.upper().replace('-', '_')}")
        oidc.add_argument(f"--oidc-{name}", default=given or default, metavar=metavar, help=help)


def provider_of(args: Args) -> "Provider | None":
    from infra.access.oidc import Claims, Provider

    if bool(args.oidc_issuer) != bool(args.oidc_audience):
        raise Malformed("--oidc-issuer and --oidc-audience go together")
    claims = Claims(
        args.oidc_name_claim, args.oidc_roles_claim, args.oidc_member_claim, args.oidc_person_claim
    )
    return Provider(args.oidc_issuer, args.oidc_audience, claims) if args.oidc_issuer else None


def serve(args: Args) -> int:
    from infra.access.gate import HOW_TO_ADD, Gate
    from infra.access.loopback import is_loopback
    from infra.daemon.logs import structured_logs
    from infra.http.backend import Backend
    from infra.http.limits import Limits
    from infra.http.server import Server
    from infra.store.opening import open_store
    from infra.wiring import wire

    if args.tls_key and not args.tls_cert:
        raise Malformed("--tls-key goes with --tls-cert")
    provider = provider_of(args)
    limits = Limits(upload_bytes=args.max_upload << 20, requests_a_second=args.rate)
    # A mistyped name must not become a new log, but an empty database needs its tables.
    open_store(args.db, create=False).close()
    with structured_logs(args.log_level), closing(wire(args.db, create=True)) as system:
        backend = Backend(system, Gate(system.store, provider), limits)
        server = Server(backend, args.host, args.port, args.tls_cert, args.tls_key)
        server.stop_on_signals()
        lines = [f"The console is at {server.url}/ and the API under /api. Ctrl-C stops it."]
        if backend.gate.is_open:
            lines.append(f"N{HOW_TO_ADD[1:]}.")
        elif not args.tls_cert and not is_loopback(args.host):
            lines.append("Tokens will cross the network in clear: use --tls-cert or a TLS proxy.")
        print("\n".join(lines), flush=True)
        server.run()
    return 0
