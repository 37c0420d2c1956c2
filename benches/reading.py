#!/usr/bin/env python3
"""Writes large covering models, and measures how the time and memory of reading grow with their nonzeros.

`write` makes MPS files in a folder. `measure` adds their LP forms, reads each file three times with `ips`, and prints a
Markdown table of the least CPU time and the peak memory.
"""

import argparse
import os
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

SHAPES = ["sparse", "dense-row", "dense-column"]
MILLIONS = [1, 10]
RUNS = 3


def columns(shape: str, nonzeros: int) -> tuple[int, Iterator[list[int]]]:
    """The number of rows, and the rows of each column. A dense row or column holds a fifth of the nonzeros."""
    rng = random.Random(1)
    count = nonzeros // 5
    rows = count if shape == "dense-column" else count // 2
    entries = 5 if shape == "sparse" else 4

    def each() -> Iterator[list[int]]:
        band = rows // entries
        for column in range(count):
            # The first entry runs through all rows, so that none is empty. The others lie in distinct bands from it.
            spread = [(column + part * band + int(rng.random() * band)) % rows for part in range(1, entries)]
            yield [column % rows, *spread] + ([rows] if shape == "dense-row" else [])
        if shape == "dense-column":
            yield list(range(rows))

    return rows + (shape == "dense-row"), each()


def write(path: Path, shape: str, nonzeros: int) -> None:
    rows, entries = columns(shape, nonzeros)
    with path.open("w") as out:
        out.write(f"NAME {path.stem}\nROWS\n N cost\n")
        out.writelines(f" G r{row}\n" for row in range(rows))
        out.write("COLUMNS\n")
        for column, held in enumerate(entries):
            out.write(f" x{column} cost {len(held) + column % 17}\n")
            out.writelines(f" x{column} r{row} {1 + (row + column) % 9}.5\n" for row in held)
        out.write("RHS\n")
        out.writelines(f" rhs r{row} {1 + row % 5}\n" for row in range(rows))
        out.write("ENDATA\n")


def join_lines(source: Path, target: Path) -> None:
    """Puts a whole LP file on one line, without its comments."""
    with source.open("rb") as lines, target.open("wb") as out:
        out.writelines(line.strip() + b" " for line in lines if not line.startswith(b"\\"))


def cost_of_reading(ips: str, path: Path) -> tuple[float, float]:
    """CPU seconds and peak MB. The start file is empty, so `ips` stops with an error as soon as it has the model."""
    with subprocess.Popen([ips, path, "--start", os.devnull], stderr=subprocess.PIPE, text=True) as run:
        message = run.stderr.read() if run.stderr else ""
        usage = os.wait4(run.pid, 0)[2]
    if not message.startswith(f"error: {os.devnull}"):
        sys.exit(f"{path} was not read: {message}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def measure(ips: str, folder: Path) -> None:
    table: dict[str, str] = {}
    for shape in SHAPES:
        for millions in MILLIONS:
            mps = folder / f"{shape}-{millions}m.mps"
            forms = {"MPS": mps, "LP": mps.with_suffix(".lp")}
            if not forms["LP"].exists():
                convert = [ips, str(mps), "--write-model", str(forms["LP"]), "--quiet", "--presolve", "off"]
                subprocess.run([*convert, "--algorithm", "dual", "--iteration-limit", "0"], check=False)
            if shape == "sparse":
                forms["LP on one line"] = mps.with_suffix(".joined.lp")
                join_lines(forms["LP"], mps.with_suffix(".joined.lp"))
            for form, path in forms.items():
                seconds, megabytes = min(cost_of_reading(ips, path) for _ in range(RUNS))
                label = f"{shape.replace('-', ' ')}, {form}"
                table[label] = table.get(label, "") + f" {seconds:.2f} | {megabytes:.0f} |"
    print("| model |" + "".join(f" {millions} million nonzeros: s | MB |" for millions in MILLIONS))
    print("|---|" + "---|---|" * len(MILLIONS))
    print("\n".join(f"| {label} |{cells}" for label, cells in table.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["write", "measure"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--ips", default="target/release/ips")
    args = parser.parse_args()
    if args.action == "measure":
        measure(args.ips, args.folder)
        return
    args.folder.mkdir(parents=True, exist_ok=True)
    for millions in MILLIONS:
        for shape in SHAPES:
            write(args.folder / f"{shape}-{millions}m.mps", shape, millions * 10**6)


if __name__ == "__main__":
    main()
