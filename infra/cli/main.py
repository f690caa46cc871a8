"""The `backstop` command: runs a subcommand, and turns its failure into an exit status."""

import argparse
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules
from typing import NoReturn

from domain.core.errors import Damaged, Malformed, Refusal, Unreachable, suggestion
from infra.cli import commands
from infra.cli.database import add_database, settle_database
from infra.cli.topics import TOPICS, listing
from infra.garbage import seldom_collected

EXIT_STATUS = {Refusal: 1, Damaged: 1, Malformed: 2, Unreachable: 3}

_NAMES = " ".join(TOPICS.values()).split()
_EPILOG = """\
`backstop COMMAND --help` says more about each command.

exit status:
  0  done
  1  a rule refused a command, or a check found a fault
  2  the input or the call is malformed
  3  a database or broker cannot be reached
"""


class _Root(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # argparse would list every subcommand.
        if wrong := re.match(r"argument COMMAND: invalid choice: '(.{0,80}?)' \(", message):
            hint = suggestion(wrong[1], _NAMES)
            message = f"{wrong[1]} is not a command{hint or '; see --help'}"
        super().error(message)


def parser(name: str = "") -> argparse.ArgumentParser:
    """A subcommand that has a module of its own `name` needs no other, and so starts sooner."""
    root = _Root(
        prog="backstop",
        usage="backstop [--db DB] COMMAND ...",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    root.add_argument("--version", action="store_true", help="print the version and stop")
    add_database(root)
    subcommands = root.add_subparsers(
        prog="backstop",
        metavar="COMMAND",
        help=argparse.SUPPRESS,
        parser_class=argparse.ArgumentParser,
    )
    modules = [module.name for module in iter_modules(commands.__path__)]
    is_alone = name in modules and name in _NAMES
    for module in [name] if is_alone else modules:
        import_module(f"{commands.__name__}.{module}").add(subcommands)
    if is_alone:
        return root
    root.description = (
        "The system of record for a clearing house's default funds and defaults.\n"
        + listing(subcommands.choices)
    )
    return root


def run_as_process() -> int:
    # To look for plug-ins, pydantic would read the metadata of every package that is installed.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    with seldom_collected():
        status = main()
        gc.freeze()  # The process is about to end, so a last collection would free nothing of use.
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    root = parser(*arguments[:1])
    args = root.parse_args(arguments)
    if args.version:
        from importlib.metadata import version

        print("backstop", version("backstop"))
        return 0
    if "run" not in args:
        root.print_help(sys.stderr)
        return EXIT_STATUS[Malformed]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        settle_database(args)
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except (Refusal, Damaged, Malformed, Unreachable) as error:
        for line in str(error).splitlines():
            print(f"backstop: {line}", file=sys.stderr)
        return next(status for kind, status in EXIT_STATUS.items() if isinstance(error, kind))
    except KeyboardInterrupt:
        print("backstop: interrupted; only whole commands have been recorded", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"backstop: {place}{error.strerror or error}", file=sys.stderr)
        return EXIT_STATUS[Malformed]
