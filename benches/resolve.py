#!/usr/bin/env python3
"""Times re-solves from the last basis in libips and in HiGHS, on the same edits, and compares their objectives.

There are two loops per model. One halves the distance of a basic column from its lower bound, by a new upper bound.
The other adds ten columns that price out, each spliced from two of the model's. The edits add up. They are drawn
beforehand in an untimed run of HiGHS, which discards any that leaves the model without an optimum.

The time covers the edit, the solve and fetching the objective, and leaves out the first solve. Both solvers run on one
thread, with otherwise default options. The exit code is 1 if the objectives differ.
"""

import argparse
import ctypes
import math
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray

COLUMNS_PER_EDIT = 10
# A new column's reduced cost, relative to 1 + |its price|: well beyond the tolerances, and a small gain all the same.
GAIN = 0.01
# A column this close to its lower bound has no room for a new upper one.
LEAST_ROOM = 1e-3
# The relative difference that two optima found within the usual tolerances may have.
AGREEMENT = 1e-6
# Planning gives up after this many draws per edit wanted.
DRAWS_PER_EDIT = 20

IPS_STATUS_OPTIMAL = 1


@dataclass
class NewBound:
    column: int
    lower: float
    upper: float


@dataclass
class NewColumns:
    costs: NDArray[np.float64]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    starts: NDArray[np.int32]
    rows: NDArray[np.int32]
    values: NDArray[np.float64]


Edit = NewBound | NewColumns


class Highs:
    def __init__(self, model: Path) -> None:
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)
        if self.highs.readModel(str(model)) == highspy.HighsStatus.kError:
            sys.exit(f"HiGHS cannot read {model}")
        relaxation = self.highs.getLp()
        relaxation.integrality_ = []
        self.highs.passModel(relaxation)

    def apply(self, edit: Edit) -> None:
        if isinstance(edit, NewBound):
            self.highs.changeColBounds(edit.column, edit.lower, edit.upper)
        else:
            count, entries = len(edit.costs), len(edit.rows)
            self.highs.addCols(count, edit.costs, edit.lower, edit.upper, entries, edit.starts, edit.rows, edit.values)

    def solve(self) -> float:
        """The optimum, or NaN if there is none."""
        self.highs.run()
        is_optimal = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self.highs.getObjectiveValue() if is_optimal else math.nan

    def iterations(self) -> int:
        return self.highs.getInfo().simplex_iteration_count


class Statistics(ctypes.Structure):
    _fields_ = (
        ("iterations", ctypes.c_uint64),
        ("degenerate_iterations", ctypes.c_uint64),
        ("seconds_and_residuals", ctypes.c_double * 4),
        ("algorithms", ctypes.c_char * 64),
    )


class Ips:
    def __init__(self, library: Path, model: Path, algorithm: str) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))
        self.library.ips_error_message.restype = ctypes.c_char_p
        self.solver = ctypes.c_void_p()
        self.library.ips_create(ctypes.byref(self.solver))
        self.call("ips_set_option", b"threads", b"1")
        self.call("ips_set_option", b"algorithm", algorithm.encode())
        self.call("ips_read_model", bytes(model), None)

    def call(self, function: str, *arguments: object) -> None:
        if getattr(self.library, function)(self.solver, *arguments) != 0:
            sys.exit(f"{function}: {self.library.ips_error_message(self.solver).decode()}")

    def apply(self, edit: Edit) -> None:
        if isinstance(edit, NewBound):
            self.call("ips_set_column_bounds", edit.column, ctypes.c_double(edit.lower), ctypes.c_double(edit.upper))
        else:
            arrays = (edit.costs, edit.lower, edit.upper, edit.starts, edit.rows, edit.values)
            self.call("ips_add_columns", len(edit.costs), *(array.ctypes for array in arrays))

    def solve(self) -> float:
        """The optimum, or NaN if there is none."""
        status, objective = ctypes.c_int32(), ctypes.c_double(math.nan)
        self.call("ips_solve", ctypes.byref(status))
        if status.value == IPS_STATUS_OPTIMAL:
            self.call("ips_get_objective", ctypes.byref(objective))
        return objective.value

    def iterations(self) -> int:
        statistics = Statistics()
        self.call("ips_get_statistics", ctypes.byref(statistics), ctypes.sizeof(statistics))
        return int(statistics.iterations)

    def close(self) -> None:
        self.call("ips_destroy")


def draw_bound(planner: Highs, rng: random.Random) -> Edit | None:
    """Makes one edit and returns it, or takes it back if it leaves no optimum."""
    lp = planner.highs.getLp()
    lower, values = np.array(lp.col_lower_), np.array(planner.highs.getSolution().col_value)
    candidates = np.flatnonzero(np.isfinite(lower) & (values - lower > LEAST_ROOM)).tolist()
    if not candidates:
        return None
    column = rng.choice(candidates)
    edit = NewBound(column, float(lower[column]), float(lower[column] + values[column]) / 2)
    planner.apply(edit)
    if not math.isnan(planner.solve()):
        return edit
    planner.apply(NewBound(column, edit.lower, float(lp.col_upper_[column])))
    planner.solve()
    return None


def draw_columns(planner: Highs, rng: random.Random) -> Edit | None:
    """Makes one edit and returns it, or takes it back if it leaves no optimum."""
    highs = planner.highs
    width, duals = highs.getNumCol(), np.array(highs.getSolution().row_dual)
    sign = 1 if highs.getObjectiveSense()[1] == highspy.ObjSense.kMinimize else -1
    costs: list[float] = []
    starts, rows, values = [0], list[int](), list[float]()
    for _ in range(COLUMNS_PER_EDIT):
        entries: dict[int, float] = {}
        for parent in rng.choices(range(width), k=2):
            _, parent_rows, parent_values = highs.getColEntries(parent)
            inherited = list(zip(parent_rows.tolist(), parent_values.tolist(), strict=True))
            entries.update(rng.sample(inherited, (len(inherited) + 1) // 2))
        price = float(sum(duals[row] * value for row, value in entries.items()))
        costs.append(price - sign * GAIN * (1 + abs(price)))
        rows += entries.keys()
        values += entries.values()
        starts.append(len(rows))
    bounds = np.zeros(COLUMNS_PER_EDIT), np.full(COLUMNS_PER_EDIT, math.inf)
    edit = NewColumns(np.array(costs), *bounds, np.array(starts, np.int32), np.array(rows, np.int32), np.array(values))
    planner.apply(edit)
    if not math.isnan(planner.solve()):
        return edit
    highs.deleteCols(COLUMNS_PER_EDIT, np.arange(width, width + COLUMNS_PER_EDIT, dtype=np.int32))
    planner.solve()
    return None


def plan(model: Path, draw: Callable[[Highs, random.Random], Edit | None], count: int, seed: int) -> list[Edit]:
    planner, rng = Highs(model), random.Random(seed)
    if math.isnan(planner.solve()):
        sys.exit(f"{model} has no optimum")
    edits = []
    for _ in range(DRAWS_PER_EDIT * count):
        if edit := draw(planner, rng):
            edits.append(edit)
        if len(edits) == count:
            return edits
    sys.exit(f"{model}: found only {len(edits)} edits that leave an optimum")


@dataclass
class Run:
    seconds: float
    iterations: int
    objectives: list[float]


def measure(solver: Highs | Ips, edits: list[Edit]) -> Run:
    run = Run(0.0, 0, [solver.solve()])
    for edit in edits:
        started = time.perf_counter()
        solver.apply(edit)
        run.objectives.append(solver.solve())
        run.seconds += time.perf_counter() - started
        run.iterations += solver.iterations()
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--library", type=Path, default=Path(__file__).parent.parent / "target/release/libips.so")
    parser.add_argument("--algorithm", default="auto", help="of ips")
    parser.add_argument("--solves", type=int, default=200, help="per loop")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    print(f"{'model':16} {'edit':8}    ips s  HiGHS s  HiGHS/ips  ips iterations  HiGHS iterations  objectives")
    all_agree = True
    for model in args.models:
        for name, draw in (("bound", draw_bound), ("columns", draw_columns)):
            edits = plan(model, draw, args.solves, args.seed)
            solver = Ips(args.library, model, args.algorithm)
            ours, theirs = measure(solver, edits), measure(Highs(model), edits)
            solver.close()
            pairs = enumerate(zip(ours.objectives, theirs.objectives, strict=True))
            wrong = [step for step, pair in pairs if not math.isclose(*pair, rel_tol=AGREEMENT, abs_tol=AGREEMENT)]
            all_agree &= not wrong
            verdict = f"{len(wrong)} differ, first after edit {wrong[0]}" if wrong else "agree"
            print(
                f"{model.name:16} {name:8} {ours.seconds:8.3f} {theirs.seconds:8.3f}"
                f" {theirs.seconds / ours.seconds:10.2f} {ours.iterations:15} {theirs.iterations:17}  {verdict}",
                flush=True,
            )
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
