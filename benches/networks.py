#!/usr/bin/env python3
"""Times ips on DIMACS minimum cost flow files, which are unpacked first, and prints a Markdown table.

`lemon` races whole runs, from the start of the process to its end, against LEMON's `dimacs-solver -long`. The two take
turns, and the median counts. `methods` runs each network method once, and lists the figures of Table 5.7 in Gauthier's
thesis. The exit code is 1 if an objective differs from LEMON's, or if a race misses `--lead`.
"""

import argparse
import gzip
import json
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

METHODS = [
    "mmcc",
    "contraction-expansion --expansion minimal",
    "contraction-expansion --expansion cycle",
    "contraction-expansion --expansion loops",
    "cancel-and-tighten",
    "network",
]
# The log line of a cycle-canceling method. Only contraction-expansion has the last figure.
CYCLES = re.compile(r"in (\d+) phases; mean size ([\d.]+), mean step ([\d.]+)(?:, mean contraction ([\d.]+))?")


@dataclass
class Run:
    wall: float
    cpu: float
    stdout: str
    stderr: str


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(*command: str | Path) -> Run:
    cpu, wall = cpu_of_children(), time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    run = Run(time.perf_counter() - wall, cpu_of_children() - cpu, done.stdout, done.stderr)
    if done.returncode not in (0, 1):
        sys.exit(f"{command[0]} failed: {done.stderr.strip()}")
    return run


def run_lemon(model: Path) -> tuple[Run, int]:
    run = timed("dimacs-solver", "-long", model)
    found = re.search(r"Min flow cost: (-?\d+)", run.stdout + run.stderr)
    if not found:
        sys.exit(f"LEMON found no optimum of {model.name}")
    return run, int(found[1])


def unpacked(model: Path, folder: Path) -> Path:
    if model.suffix != ".gz":
        return model
    plain = folder / model.stem
    plain.write_bytes(gzip.decompress(model.read_bytes()))
    return plain


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(*titles: str) -> None:
    print_row(*titles)
    print("|---" * len(titles) + "|")


def race(models: list[Path], args: argparse.Namespace) -> bool:
    print_head("model", "nodes", "arcs", "ips, ms", "LEMON, ms", "LEMON / ips", "the same in CPU time")
    is_good = True
    for model in models:
        ours, theirs = [], []
        for _ in range(args.runs):
            ours.append(timed(args.ips, model, "--quiet", "--json", "-"))
            run, optimum = run_lemon(model)
            theirs.append(run)
        summary = json.loads(ours[-1].stdout)
        our_wall, their_wall = (statistics.median(run.wall for run in runs) for runs in (ours, theirs))
        our_cpu, their_cpu = (statistics.median(run.cpu for run in runs) for runs in (ours, theirs))
        is_right = summary["objective"] == optimum
        is_good &= is_right and their_wall / our_wall >= args.lead
        times = (f"{1000 * our_wall:.1f}" if is_right else "wrong", f"{1000 * their_wall:.1f}")
        ratios = (f"{their_wall / our_wall:.2f}", f"{their_cpu / our_cpu:.2f}")
        print_row(model.stem, summary["rows"], summary["columns"], *times, *ratios)
    return is_good


def compare_methods(models: list[Path], args: argparse.Namespace) -> bool:
    print_head("model", "method", "CPU, s", "iterations", "phases", "mean size", "mean step", "contraction")
    is_good = True
    for model in models:
        _, optimum = run_lemon(model)
        for method in METHODS:
            run = timed(args.ips, model, "--json", "-", "--time-limit", str(args.limit), "--algorithm", *method.split())
            summary, cycles = json.loads(run.stdout), CYCLES.search(run.stderr)
            is_right = summary["status"] == "optimal" and summary["objective"] == optimum
            is_good &= is_right and "finished_by" not in summary
            seconds = f"{run.cpu:.3f}" if is_right else f"failed ({summary['status']})"
            figures = cycles.groups("") if cycles else ("",) * CYCLES.groups
            print_row(model.stem, f"`{method}`", seconds, summary["iterations"], *figures)
    return is_good


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["lemon", "methods"])
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--ips", type=Path, default=Path(__file__).parent.parent / "target/release/ips")
    parser.add_argument("--runs", type=int, default=11, help="per solver and model, for lemon")
    parser.add_argument("--lead", type=float, default=0.0, help="the least LEMON / ips that passes")
    parser.add_argument("--limit", type=float, default=60.0, help="seconds per run, for methods")
    args = parser.parse_args()
    if not shutil.which("dimacs-solver"):
        parser.error("LEMON's dimacs-solver is not on PATH; Debian has it in liblemon-utils")

    with tempfile.TemporaryDirectory() as folder:
        models = [unpacked(model, Path(folder)) for model in args.models]
        is_good = race(models, args) if args.table == "lemon" else compare_methods(models, args)
    return 0 if is_good else 1


if __name__ == "__main__":
    sys.exit(main())
