"""The standings as CSV and as a summary for the terminal."""

import csv
import io

from .scores import Standings

HEADER = ["model", "solver", "version", "status", "objective", "seconds", "charged_seconds", "limit", "check", "detail"]
# A spreadsheet evaluates a cell that starts with one of these, even in quotes.
FORMULA_STARTS = ("=", "+", "-", "@")


def as_csv(standings: Standings, versions: dict[str, str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADER)
    for model, row in standings.results.items():
        for solver, result in row.items():
            answer = result.run.answer
            labels = [_inert(model), solver, _inert(versions[solver]), answer.status]
            times = [f"{result.run.seconds:.6f}", f"{result.charged:.6f}", standings.rules.limit]
            writer.writerow([*labels, answer.objective, *times, result.check, _inert(answer.detail)])
    return text.getvalue()


def as_summary(standings: Standings) -> str:
    lines = [f"{'solver':<8}{'solved':>9}{'mean (s)':>12}{'scaled':>9}"]
    for solver in standings.solvers:
        solved = f"{standings.solved(solver)}/{len(standings.results)}"
        lines.append(f"{solver:<8}{solved:>9}{standings.mean(solver):>12.3f}{standings.scaled_mean(solver):>9.2f}")
    return "\n".join(lines)


def _inert(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(FORMULA_STARTS) else text
