"""One timed child process."""

import os
import signal
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Exit:
    code: int
    seconds: float
    overran: bool


def run_timed(command: list[str], folder: Path, log: Path, deadline: float) -> Exit:
    """Run `command` in `folder` with both output streams in `log`, for at most `deadline` seconds.

    The child gets a process group of its own, which is killed on every way out. So Ctrl-C cannot reach a solver and
    pass for its answer, and nothing that a wrapper script started competes with the next run.
    """
    overran = threading.Event()
    with log.open("wb") as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output, process_group=0
        )

        def expire() -> None:
            overran.set()
            _kill_group(child.pid)

        # A timer, because `wait` with a timeout polls and would blur short times.
        timer = threading.Timer(deadline, expire)
        try:
            timer.start()
            code = child.wait()
            return Exit(code, time.perf_counter() - start, overran.is_set())
        finally:
            timer.cancel()
            _kill_group(child.pid)
            child.wait()


def _kill_group(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
