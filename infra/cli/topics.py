"""The subcommands by topic, in the order in which `backstop --help` lists them."""

from argparse import ArgumentParser
from collections.abc import Mapping
from textwrap import fill

TOPICS = {
    "start here": "demo examples reference run state replay serve",
    "funds and members": (
        "statement calls exposure determination contributions month-on-month agents"
    ),
    "a default": "waterfall deadlines losses accounts auctions distribution closure recoveries",
    "why, and what if": "history explain diff what-if drill",
    "documents": "documents document contribution-report disclosure",
    "access and four eyes": "token propose proposals approve reject",
    "the log and the rules": "events verify rebuild checkpoints export audit rulebook",
    "Kafka": "intake publish project contract",
    "operations": "doctor copy rewind",
}


def listing(parsers: Mapping[str, ArgumentParser]) -> str:
    indent = max(map(len, parsers)) + 4
    lines = []
    for topic, names in TOPICS.items():
        lines.append(f"\n{topic}:")
        for name in names.split():
            summary = f"{parsers[name].description} ".partition(". ")[0]
            first = f"  {name}".ljust(indent)
            lines.append(fill(summary, 79, initial_indent=first, subsequent_indent=" " * indent))
    return "\n".join(lines)
