#!/usr/bin/env python3
"""Measure how soon a run ends after Ctrl-C, and print a Markdown table.

Each model is run up to several moments, spread over the first SPAN seconds or over its whole solve, and closer together
at the start, where the phases are short. A cell has the greatest wall-clock delay.
"""

import argparse
import json
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Delays(NamedTuple):
    """The seconds from the signal to the status line, and to the exit."""

    status: float
    exit: float


def interrupt(command: list[str], moment: float) -> Delays | None:
    """None if the run ends before the moment."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as run:
        time.sleep(moment)
        if run.poll() is not None or run.stdout is None:
            return None
        run.send_signal(signal.SIGINT)
        sent = time.monotonic()
        if not any(line.startswith("status") for line in run.stdout):
            sys.exit(f"{' '.join(command)} printed no status")
        status = time.monotonic() - sent
        run.communicate()
        return Delays(status, time.monotonic() - sent)


def worst(command: list[str], moments: list[float]) -> Delays:
    found = [delays for moment in moments if (delays := interrupt(command, moment))]
    return Delays(max(delays.status for delays in found), max(delays.exit for delays in found))


def measure(ips: str, model: Path, span: float, count: int, folder: Path) -> str:
    summary, solution = folder / "summary.json", folder / "solution.txt"
    plain = [ips, str(model), "--json", str(summary)]
    subprocess.run([*plain, "--time-limit", str(span), "--quiet"], check=False)
    facts = json.loads(summary.read_text())
    moments = [min(span, facts["seconds"]) * (step / (count + 1)) ** 1.5 for step in range(1, count + 1)]
    without, written = worst(plain, moments), worst([*plain, "--solution", str(solution)], moments)
    sizes = f"{facts['rows'] + facts['columns']:,} | {facts['nonzeros']:,}"
    return f"| {model.name.split('.')[0]} | {sizes} | {without.exit:.2f} | {written.status:.2f} | {written.exit:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+", metavar="MODEL")
    parser.add_argument("--ips", default="target/release/ips")
    parser.add_argument("--span", type=float, default=20.0)
    parser.add_argument("--moments", type=int, default=8)
    args = parser.parse_args()
    print("| model | rows and columns | nonzeros | `--json`: exit | `--solution`: status | `--solution`: exit |")
    print("|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for model in args.models:
            print(measure(args.ips, model, args.span, args.moments, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
