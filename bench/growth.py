"""How time and memory grow with the number of joints."""

from __future__ import annotations

import contextlib
import random
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
from recovery import general_arm

import kin
from bench.measuring import duration, each, heading, row


def peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def run() -> None:
    heading("Work", "6 joints", "60 joints", "Growth (linear is 10)")
    arms = [general_arm(random.Random(0), "R" * n) for n in (6, 60)]
    batches = [np.random.default_rng(0).random((10_000, n)) for n in (6, 60)]
    works: dict[str, Callable[[int], object]] = {
        "One pose": lambda k: arms[k].fk(batches[k][0]),
        "The Jacobian": lambda k: arms[k].jacobian(batches[k][0]),
        "10,000 poses": lambda k: arms[k].fk_many(batches[k]),
    }
    for name, work in works.items():
        small, large = (each([work], [k] * (3 if "," in name else 200))[0] for k in (0, 1))
        row(name, duration(small), duration(large), f"{large / small:.1f}")
    small, large = (peak(lambda k=k: arms[k].fk_many(batches[k])) for k in (0, 1))  # type: ignore[misc]
    row("Peak memory of 10,000 poses", f"{small / 1e6:.1f} MB", f"{large / 1e6:.1f} MB", f"{large / small:.1f}")
    exact, outcome, start = kin.symbolic.fk, "refused", time.perf_counter()
    with contextlib.suppress(kin.KinError):
        outcome = f"given {exact(arms[1]).shape}"
    row("The symbolic pose", "", f"{outcome} in {duration(time.perf_counter() - start)}", "")
