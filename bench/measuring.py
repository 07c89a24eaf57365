"""Timing, and rows of a Markdown table."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any

RATIOS = ("Work", "Kin", "Peer", "Ratio", "Target", "Met")


def heading(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def ratio(
    work: str, ours: float, peer: str, theirs: float, target: float | None, show: Callable[[float], str] = duration
) -> None:
    met = "" if target is None else "yes" if ours / theirs <= target else "**no**"
    row(
        work,
        show(ours),
        f"{peer}: {show(theirs)}",
        f"{ours / theirs:.3g}",
        "" if target is None else f"{target:g}",
        met,
    )


def each(functions: Sequence[Callable[[Any], object]], inputs: Sequence[Any], rounds: int = 7) -> list[float]:
    """For each function, its time for one input: the best of several rounds, in which the functions take turns."""
    best = [float("inf")] * len(functions)
    for _ in range(rounds):
        for index, function in enumerate(functions):
            start = time.perf_counter()
            for value in inputs:
                function(value)
            best[index] = min(best[index], (time.perf_counter() - start) / len(inputs))
    return best


def cold(setup: str, work: str, report: str = "0") -> tuple[float, int]:
    """The time of `work` in a new process, where no cache is warm; and a count that `report` makes afterwards."""
    code = f"import time\n{setup}\nstart = time.perf_counter()\n{work}\nprint(time.perf_counter() - start, {report})"
    seconds, number = subprocess.check_output([sys.executable, "-W", "ignore", "-c", code], text=True).split()[-2:]
    return float(seconds), int(number)
