"""`backstop doctor`."""

import os
from dataclasses import asdict

from infra.cli.commands.serve import add_oidc, provider_of
from infra.cli.commands.stream import add_kafka
from infra.cli.options import Args, Commands, print_json, subcommand, whole


def add(commands: Commands) -> None:
    parser = subcommand(
        commands,
        "doctor",
        doctor,
        "check a deployment, and say what to do",
        "It changes nothing. Run it with each process's own settings. The exit status is 1 if it "
        "finds a fault, and 0 if it has only warnings.",
    )
    parser.set_defaults(checks_log_id=True)
    add_kafka(parser)
    parser.add_argument(
        "--views", dest="remote", metavar="DB", help="a database that `project` fills"
    )
    parser.add_argument(
        "--backup",
        default=os.environ.get("BACKSTOP_BACKUP"),
        metavar="DB",
        help="the latest backup (default: $BACKSTOP_BACKUP)",
    )
    parser.add_argument(
        "--backup-hours",
        type=whole(0, 10**6),
        default=24,
        metavar="N",
        help="how long an event may go without a backup (default: %(default)s)",
    )
    add_oidc(parser)


def doctor(args: Args) -> int:
    from infra.doctor.examination import Deployment, examine
    from infra.kafka.settings import read_settings

    kafka = read_settings(args.kafka, args.topic_prefix, os.environ) if args.kafka else None
    deployment = Deployment(
        args.db, args.log_id, kafka, provider_of(args), args.remote, args.backup, args.backup_hours
    )
    findings = []
    for finding in examine(deployment):
        findings.append(finding)
        if not args.json:
            print(f"{finding.status:<8} {finding.check:<9} {finding.message}", flush=True)
    is_sound = all(finding.status != "fault" for finding in findings)
    if args.json:
        print_json({"sound": is_sound, "findings": list(map(asdict, findings))})
    return 0 if is_sound else 1
