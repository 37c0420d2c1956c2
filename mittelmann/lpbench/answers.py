"""What each solver's log says, in one vocabulary."""

import json
import math
import re
from dataclasses import dataclass

NO_OPTIMUM = "infeasible_or_unbounded"
VERDICTS = ("optimal", "infeasible", "unbounded", NO_OPTIMUM)

HIGHS_STATUSES = {
    "Optimal": "optimal",
    "Infeasible": "infeasible",
    "Unbounded": "unbounded",
    "Primal infeasible or unbounded": NO_OPTIMUM,
    "Time limit reached": "time_limit",
}
CLP_STATUSES = {
    "Optimal": "optimal",
    "PrimalInfeasible": "infeasible",
    "DualInfeasible": "unbounded",
    "Stopped": "time_limit",
}


@dataclass(frozen=True)
class Answer:
    """`status` is a verdict, `time_limit` or `failed`. There is an objective exactly when it is `optimal`."""

    status: str
    objective: float | None = None
    detail: str = ""


def read_ips(log: str) -> Answer | None:
    try:
        summary = json.loads(_last(r"^(\{.*\})$", log) or "")
        status = str(summary["status"])
    except (ValueError, KeyError):
        return None
    return _answer(status if status in (*VERDICTS, "time_limit") else None, status, str(summary.get("objective")))


def read_highs(log: str) -> Answer | None:
    status = _last(r"^Model +status *: (.*\S)", log)
    if status is None:
        return None
    return _answer(HIGHS_STATUSES.get(status), status, _last(r"^Objective value *: +(\S+)", log))


def read_clp(log: str) -> Answer | None:
    endings = re.findall(r"^([A-Za-z]+) objective (\S+) - [0-9]+ iterations", log, re.MULTILINE)
    if not endings:
        return None
    status, objective = endings[-1]
    return _answer(CLP_STATUSES.get(status), status, objective)


def read_highspy_seconds(log: str) -> float | None:
    return _finite(_last(r"^Seconds to read and solve : (\S+)", log))


def _answer(status: str | None, own_words: str, objective: str | None) -> Answer:
    if status is None:
        return Answer("failed", detail=own_words)
    if status != "optimal":
        return Answer(status)
    value = _finite(objective)
    return Answer("failed", detail="optimal without an objective") if value is None else Answer(status, value)


def _last(pattern: str, log: str) -> str | None:
    found: list[str] = re.findall(pattern, log, re.MULTILINE)
    return found[-1] if found else None


def _finite(text: str | None) -> float | None:
    try:
        value = float(text or "")
    except ValueError:
        return None
    return value if math.isfinite(value) else None
