"""`backstop demo` and `backstop examples`: the shipped examples, from any folder."""

import shlex
import shutil
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from domain.core.errors import Malformed
from infra.cli.options import Args, Commands, subcommand


@dataclass(frozen=True)
class Story:
    example: str
    background: str
    # Each is a few words, and the command that bears them out.
    scenes: tuple[tuple[str, str], ...]


STORIES = (
    Story(
        "lehman-2008",
        "Lehman's swaps were hedged and auctioned in three weeks. The amounts are illustrative.",
        (
            (
                "The Defaulter pays first (Rule 15(a)). Its margin met the whole loss, so the fund "
                "is untouched, and the unused margin is owed to the estate.",
                "waterfall LEHMAN-2008",
            ),
            (
                "Replayed to the end of the first week: the hedging loss is known, and is not yet "
                "certified.",
                "waterfall LEHMAN-2008 --as-of 2008-09-19",
            ),
        ),
    ),
    Story(
        "nasdaq-2018",
        "This runs on a rulebook of its own, in euros. The members' shares are illustrative.",
        (
            ("Replayed to the eve of the default, the fund is whole.", "replay --as-of 2018-09-10"),
            (
                "The loss went beyond the defaulter's resources. The clearing house's layer paid "
                "next, and the members shared the rest in proportion to their contributions.",
                "state",
            ),
            ("Any member's share opens down to its rule and arithmetic.", "explain MEMBER-A loss"),
            ("One member's statement shows each movement and its rule.", "statement MEMBER-A"),
            ("And an auditor can check that none of it has been altered.", "verify"),
        ),
    ),
)


def add(commands: Commands) -> None:
    for name, run, summary, folder in (
        ("demo", demo, "run, explain and replay two real defaults", "backstop-demo"),
        ("examples", copy_examples, "copy the shipped examples to a folder", "backstop-examples"),
    ):
        parser = subcommand(commands, name, run, summary, db=False, json=False)
        parser.add_argument(
            "folder", nargs="?", type=Path, default=Path(folder), help=f"(default: {folder})"
        )


def shipped_examples() -> Path:
    """A wheel holds them inside the package, and a checkout beside it."""
    package = Path(str(files("backstop")))
    return next(x for x in (package / "examples", package.parent / "examples") if x.is_dir())


def copy_examples(args: Args) -> int:
    if args.folder.exists() and any(args.folder.iterdir()):
        raise Malformed(f"{args.folder}: the folder is not empty; name a new one")
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(shipped_examples(), args.folder, ignore=ignore, dirs_exist_ok=True)
    print(f"The examples are in {args.folder}. Try: backstop run {args.folder}/nasdaq-2018.yaml")
    return 0


def demo(args: Args) -> int:
    from textwrap import fill

    from infra.cli.main import main
    from infra.cli.tables.layout import say

    args.folder.mkdir(parents=True, exist_ok=True)
    for story in STORIES:
        db = str(args.folder / f"{story.example}.db")
        run = shlex.join(["run", str(shipped_examples() / f"{story.example}.yaml")])
        for words, command in ((story.background, run), *story.scenes):
            say(f"\n{fill(words, 90)}", "bold")
            say(f"$ backstop {command} --db {shlex.quote(db)}\n", "green")
            if status := main([*shlex.split(command), "--db", db]):
                return status
    say("\nTo open this default in the web console:", "bold")
    say(f"$ {_invocation()} serve --db {shlex.quote(db)}", "green")
    return 0


def _invocation() -> str:
    """How to run this installation, which `make demo` does not put on the PATH."""
    import sys

    if shutil.which("backstop") == sys.argv[0]:
        return "backstop"
    if Path(sys.argv[0]).stem == "backstop":
        return shlex.quote(sys.argv[0])
    return f"{shlex.quote(sys.executable)} -m backstop"
