"""The `backstop` command. It starts here so that hidden packages are reported first."""

from infra.cli.main import run_as_process

if __name__ == "__main__":
    raise SystemExit(run_as_process())
