"""Undoing gzip, bzip2 and Netlib's compressed MPS format."""

import bz2
import gzip
import os
import shlex
import shutil
import subprocess
import zlib
from collections.abc import Callable
from io import BufferedIOBase
from pathlib import Path

from .files import replacing
from .messages import BenchError

OPENERS: dict[str, Callable[[Path], BufferedIOBase]] = {
    "none": lambda path: path.open("rb"),
    "gzip": gzip.GzipFile,
    "bzip2": bz2.BZ2File,
}
CHUNK_BYTES = 1 << 20
# Room for comments after the last section.
TAIL_BYTES = 1 << 16


class DamagedError(BenchError):
    """The content is at fault, so keeping the file is of no use."""


def decompress(source: Path, compression: str, target: Path) -> None:
    with OPENERS[compression](source) as packed, target.open("wb") as plain:
        while True:
            try:
                chunk = packed.read(CHUNK_BYTES)
            except (OSError, EOFError, zlib.error) as error:
                raise DamagedError(f"{source}: not a whole {compression} file ({error})") from None
            if not chunk:
                return
            plain.write(chunk)


def ends_like_mps(path: Path) -> bool:
    with path.open("rb") as content:
        content.seek(max(0, path.stat().st_size - TAIL_BYTES))
        return b"ENDATA" in content.read()


def build_emps(source: Path, target: Path) -> None:
    compiler = shlex.split(os.environ.get("CC", "")) or ["cc"]
    if not shutil.which(compiler[0]):
        raise BenchError(f"building emps needs a C compiler, and '{compiler[0]}' was not found; set CC or pass --emps")
    with replacing(target) as draft:
        # The source predates C99, whose rules current compilers enforce by default.
        command = [*compiler, "-std=gnu89", "-w", "-O2", "-o", str(draft.absolute()), str(source.absolute())]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        if done.returncode:
            raise DamagedError(f"{source}: does not compile: {_complaint(done)}")


def expand(emps: Path, source: Path, target: Path) -> None:
    with target.open("wb") as plain:
        command = [emps.absolute(), source.absolute()]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=plain, stderr=subprocess.PIPE, check=False)
    if done.returncode:
        raise BenchError(f"emps failed: {_complaint(done)}")


def _complaint(done: subprocess.CompletedProcess[bytes]) -> str:
    lines = done.stderr.decode(errors="replace").strip().splitlines()
    return lines[0] if lines else f"exit code {done.returncode}"
