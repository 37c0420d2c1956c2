"""From runs to standings: which answers count, what each is charged, and the statistics."""

import math
from dataclasses import dataclass
from statistics import fmean

from .answers import NO_OPTIMUM, VERDICTS, Answer
from .journal import Run

# Starting a process varies by about this much, so a ratio of shorter times means nothing.
RESOLUTION_SECONDS = 1e-3


@dataclass(frozen=True)
class Rules:
    limit: float
    shift: float
    tolerance: float


@dataclass(frozen=True)
class Result:
    """`check` is `agreed`, `unconfirmed` (the only verdict), `disputed`, or empty for a run without a verdict."""

    run: Run
    check: str
    charged: float

    @property
    def solved(self) -> bool:
        return self.check in ("agreed", "unconfirmed")


def agree(one: Answer, other: Answer, tolerance: float) -> bool:
    if one.objective is not None and other.objective is not None:
        return math.isclose(one.objective, other.objective, rel_tol=tolerance, abs_tol=tolerance)
    statuses = {one.status, other.status}
    return len(statuses) == 1 or (NO_OPTIMUM in statuses and "optimal" not in statuses)


def judge(runs: dict[str, Run], rules: Rules) -> dict[str, Result]:
    """Judge the runs on one model. A verdict counts if more than half of all verdicts, itself included, agree."""
    verdicts = [run.answer for run in runs.values() if run.answer.status in VERDICTS]

    def result(run: Run) -> Result:
        if run.answer.status not in VERDICTS:
            return Result(run, "", rules.limit)
        if 2 * sum(agree(run.answer, other, rules.tolerance) for other in verdicts) <= len(verdicts):
            return Result(run, "disputed", rules.limit)
        return Result(run, "agreed" if len(verdicts) > 1 else "unconfirmed", run.seconds)

    return {solver: result(run) for solver, run in runs.items()}


@dataclass(frozen=True)
class Standings:
    """The models, at least one, that every solver has run: `results[model][solver]`."""

    solvers: list[str]
    rules: Rules
    results: dict[str, dict[str, Result]]

    def solved(self, solver: str) -> int:
        return sum(row[solver].solved for row in self.results.values())

    def mean(self, solver: str) -> float:
        """The shifted geometric mean of the charged seconds."""
        shift = self.rules.shift
        return shift * math.expm1(fmean(math.log1p(row[solver].charged / shift) for row in self.results.values()))

    def scaled_mean(self, solver: str) -> float:
        return self.mean(solver) / min(map(self.mean, self.solvers))

    def disputed(self) -> list[str]:
        return [model for model, row in self.results.items() if any(r.check == "disputed" for r in row.values())]

    def ratios(self, solver: str) -> list[float]:
        """For each model that `solver` solved, its time over the best time; ascending."""
        ratios = []
        for row in self.results.values():
            times = {name: max(r.charged, RESOLUTION_SECONDS) for name, r in row.items() if r.solved}
            if solver in times:
                ratios.append(times[solver] / min(times.values()))
        return sorted(ratios)
