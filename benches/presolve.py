#!/usr/bin/env python3
"""Show that presolve takes time and memory in proportion to the nonzeros.

Writes each model into FOLDER unless it is there, and runs it with presolve off and on up to the first iteration.
"""

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path


def blocks(count: int, extra: str) -> Iterator[str]:
    """Per block: a doubleton equation, a singleton row, parallel rows, parallel columns and a slack. 16 nonzeros."""
    for i in range(count):
        j, k = (i * 7919 + 1) % count, (i * 104729 + 2) % count
        yield f"a{i} - 2 b{i} = 1\nc{i} <= {5 + i % 7}\n"
        yield f"a{i} + {2 + i % 5} c{j} + d{i} + 2 e{i}{extra} >= 3\n"
        yield f"b{i} + 3 c{i} + d{k} + 2 e{k} + s{i}{extra} = {20 + i % 9}\n"
        yield f"a{j} + c{k} >= 1\n2 a{j} + 2 c{k} >= 3\n"


def objective(count: int, letters: str) -> Iterator[str]:
    yield "min\n"
    for i in range(count):
        yield "".join(f" + {1 + (i * 31 + place * 17) % 23} {name}{i}" for place, name in enumerate(letters)) + "\n"
    yield "st\n"


def long_row(count: int, letters: str, relation: str) -> Iterator[str]:
    for i in range(count):
        yield "".join(f" + {1 + (i + place) % 4} {name}{i}" for place, name in enumerate(letters)) + "\n"
    yield f"{relation}\n"


def sparse(nonzeros: int) -> list[Iterable[str]]:
    count = nonzeros // 16
    return [objective(count, "abcde"), blocks(count, "")]


def dense_row(nonzeros: int) -> list[Iterable[str]]:
    """One more equation holds half of the columns."""
    count = nonzeros // 19
    return [objective(count, "abcde"), blocks(count, ""), long_row(count, "abc", f"= {30 * count}")]


def dense_column(nonzeros: int) -> list[Iterable[str]]:
    """One more column is in a third of the rows."""
    count = nonzeros // 18
    return [objective(count, "abcde"), blocks(count, " - t")]


def rising_bounds(nonzeros: int) -> list[Iterable[str]]:
    """Each of many singleton rows tightens the bound of one dense column."""
    count = nonzeros // 4
    return [objective(count, "a"), (f"t >= {i}\na{i} + a{(i + 1) % count} - t >= 1\n" for i in range(count))]


def many_slacks(nonzeros: int) -> list[Iterable[str]]:
    """One row holds every column, and every other one has no cost."""
    count = nonzeros // 2
    costs = (f" - {1 + i % 23} a{i} + 0 s{i}\n" for i in range(count))
    bounds = (f"s{i} <= 1\n" for i in range(count))
    return [["min\n"], costs, ["st\n"], long_row(count, "as", f"<= {9 * count}"), ["bounds\n"], bounds]


def chain(nonzeros: int) -> list[Iterable[str]]:
    """Doubleton equations merge all columns, which share a dense row, into one that grows dense."""
    count = nonzeros // 5
    rows = (f"a{i} - a{i + 1} = 0\na{i} + b{i} >= {1 + i % 5}\n" for i in range(count))
    return [objective(count, "ab"), rows, long_row(count, "a", f"<= {9 * count}")]


FAMILIES: list[Callable[[int], list[Iterable[str]]]] = [
    sparse,
    dense_row,
    dense_column,
    rising_bounds,
    many_slacks,
    chain,
]


def measure(ips: Path, model: Path, presolve: str) -> str:
    """The CPU seconds and the peak memory of a run, as two cells."""
    flags = ["--algorithm", "dual", "--iteration-limit", "0", "--quiet", "--presolve", presolve]
    _, status, usage = os.wait4(os.posix_spawn(ips, [str(ips), str(model), *flags], os.environ), 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{ips} failed on {model}")
    return f"{usage.ru_utime + usage.ru_stime:.2f} | {usage.ru_maxrss // 1024}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--ips", type=Path, default=Path(__file__).parent.parent / "target/release/ips")
    parser.add_argument("--millions", type=int, nargs="+", default=[1, 10], help="the sizes, in nonzeros")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    print("| model | million nonzeros | seconds, off | MB, off | seconds, on | MB, on |\n|---|---|---|---|---|---|")
    for family in FAMILIES:
        for millions in arguments.millions:
            model = arguments.folder / f"{family.__name__}-{millions}.lp"
            if not model.exists():
                draft = model.with_suffix(".draft")
                with draft.open("w") as file:
                    for part in [*family(millions * 10**6), ["end\n"]]:
                        file.writelines(part)
                draft.rename(model)
            cells = " | ".join(measure(arguments.ips, model, presolve) for presolve in ("off", "on"))
            print(f"| {family.__name__.replace('_', ' ')} | {millions} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
