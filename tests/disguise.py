#!/usr/bin/env python3
"""Writes each model of a folder three times over, in forms that must have its answer: shuffled, rescaled and dualised.

The folder's `reference.tsv` is carried over to the copies. Only a model with an optimum is dualised, since the dual of
an infeasible one may be infeasible or unbounded. HiGHS reads the models, so the copies owe nothing to our reader.
"""

import argparse
import csv
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse  # type: ignore[import-untyped]

Vector = NDArray[np.float64]

# Each row and column is scaled by up to this power of ten either way.
GREATEST_EXPONENT = 2


@dataclass
class Model:
    """The bounds are those of the columns, then of the rows."""

    sign: int  # 1 to minimise, -1 to maximise
    constant: float
    costs: Vector
    matrix: Any
    lower: Vector
    upper: Vector


def read(path: Path) -> Model:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise SystemExit(f"HiGHS cannot read {path}")
    lp = highs.getLp()
    lines = (lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_)
    matrix = sparse.csc_matrix(lines, shape=(lp.num_row_, lp.num_col_))
    lower, upper = np.r_[lp.col_lower_, lp.row_lower_], np.r_[lp.col_upper_, lp.row_upper_]
    sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    return Model(sign, lp.offset_, np.array(lp.col_cost_), matrix, lower, upper)


def shuffled(model: Model, rng: np.random.Generator) -> Model:
    rows, columns = (rng.permutation(count) for count in model.matrix.shape)
    order = np.r_[columns, len(columns) + rows]
    matrix = model.matrix[rows][:, columns]
    return replace(model, costs=model.costs[columns], matrix=matrix, lower=model.lower[order], upper=model.upper[order])


def rescaled(model: Model, rng: np.random.Generator) -> Model:
    """The factors have either sign and are no powers of two, so the solver's own scaling cannot undo them."""
    factors = rng.choice([-1, 1], len(model.lower)) * 10 ** (GREATEST_EXPONENT * rng.uniform(-1, 1, len(model.lower)))
    columns, rows = np.split(factors, [len(model.costs)])
    matrix = sparse.diags(rows) @ model.matrix @ sparse.diags(1 / columns)
    lower, upper = np.sort([model.lower * factors, model.upper * factors], axis=0)
    return replace(model, costs=model.costs / columns, matrix=matrix, lower=lower, upper=upper)


def dualised(model: Model, _: np.random.Generator) -> Model:
    """A multiplier for each finite bound, and an equation for each column."""
    lines = sparse.hstack([sparse.identity(len(model.costs)), model.matrix.T], format="csc")
    below, above = np.isfinite(model.lower), np.isfinite(model.upper)
    matrix = sparse.hstack([lines[:, below], -lines[:, above]])
    costs, right = model.sign * np.r_[model.lower[below], -model.upper[above]], model.sign * model.costs
    lower, upper = np.r_[np.zeros(len(costs)), right], np.r_[np.full(len(costs), math.inf), right]
    return Model(-model.sign, model.constant, costs, matrix, lower, upper)


def mps_lines(model: Model) -> Iterator[str]:
    count, matrix = len(model.costs), model.matrix.tocsc()
    bounds = list(zip(model.lower.tolist(), model.upper.tolist(), strict=True))
    rows = list(enumerate(bounds[count:]))
    yield from ("NAME disguised", "OBJSENSE", " MIN" if model.sign == 1 else " MAX", "ROWS", " N cost")
    for row, (lower, upper) in rows:
        yield f" {'E' if lower == upper else 'G' if lower > -math.inf else 'L'} r{row}"
    yield "COLUMNS"
    for column, cost in enumerate(model.costs.tolist()):
        yield f" x{column} cost {cost!r}"
        span = slice(*matrix.indptr[column : column + 2])
        for row, entry in zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True):
            yield f" x{column} r{row} {entry!r}"
    yield from ("RHS", f" rhs cost {-model.constant!r}")
    yield from (f" rhs r{row} {lower if lower > -math.inf else min(upper, 1e30)!r}" for row, (lower, upper) in rows)
    yield "RANGES"
    yield from (f" range r{row} {upper - lower!r}" for row, (lower, upper) in rows if 0 < upper - lower < math.inf)
    yield "BOUNDS"
    for column, (lower, upper) in enumerate(bounds[:count]):
        yield f" LO bound x{column} {lower!r}" if lower > -math.inf else f" MI bound x{column}"
        if upper < math.inf:
            yield f" UP bound x{column} {upper!r}"
    yield "ENDATA"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, help="a folder with a reference.tsv")
    parser.add_argument("copies", type=Path, help="the folder to write")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng = np.random.default_rng(args.seed)
    args.copies.mkdir(parents=True, exist_ok=True)
    answers = ["file\tstatus\tobjective"]
    for answer in csv.DictReader((args.models / "reference.tsv").read_text().splitlines(), delimiter="\t"):
        model = read(args.models / answer["file"])
        disguises: list[Callable[[Model, np.random.Generator], Model]] = [shuffled, rescaled]
        for disguise in disguises + [dualised] * (answer["status"] == "optimal"):
            name = f"{answer['file'].split('.mps')[0]}-{disguise.__name__}.mps"
            (args.copies / name).write_text("\n".join(mps_lines(disguise(model, rng))) + "\n")
            answers.append(f"{name}\t{answer['status']}\t{answer['objective']}")
    (args.copies / "reference.tsv").write_text("\n".join(answers) + "\n")


if __name__ == "__main__":
    main()
