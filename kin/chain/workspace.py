"""Where the tool can be within the joint limits, by sampling: a cloud of points, and a section through it."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Callable
from typing import TypedDict

from kin.chain.forward import Kinematics
from kin.geometry.vectors import Vector

CELLS = 72  # across a section


class Workspace(TypedDict):
    cloud: list[Vector]
    cells: list[tuple[int, int]]  # of the section, in steps of `cell` from the origin
    cell: float


def sample(
    arm: Kinematics, progress: Callable[[str, float], None], across: int, level: float, tries: int = 60_000
) -> Workspace:
    """The section is the plane on which coordinate `across` equals `level`.

    The tool moves on a circle or a line as one joint moves, so each random pose is brought exactly onto the plane.
    """
    rng, joints, entries = random.Random(1), arm.chain.joints, arm.entries
    spans = [arm.span(index) for index in range(len(joints))]

    def pose() -> list[float]:
        return [rng.uniform(low, high) for low, high in spans]

    def tool(q: list[float], index: int = 0, value: float | None = None) -> Vector:
        if value is not None:
            q[index] = value
        x, y, z = entries(*q)[3::4]
        return x, y, z

    cloud = [tool(pose()) for _ in range(5000)]
    cell = 2 * (max(max(values) - min(values) for values in zip(*cloud)) / 2 or arm.size) / CELLS
    shown = [axis for axis in range(3) if axis != across]
    cells = set()
    for done in range(tries if joints else 1):
        if done % 2000 == 0:
            progress("Sampling the workspace…", done / tries)
        q = pose()
        points = [tool(q)]
        if joints and abs(points[0][across] - level) > 1e-9 * arm.size:
            index = rng.randrange(len(joints))
            turns = joints[index].turns
            zero, plus, minus = (tool(q, index, value)[across] - level for value in (0.0, math.pi / 2, -math.pi / 2))
            k, a, b = (plus + minus) / 2, zero - (plus + minus) / 2, (plus - minus) / 2
            if turns and abs(k) < math.hypot(a, b):
                low = spans[index][0]
                values = [
                    low + (math.atan2(b, a) + side * math.acos(-k / math.hypot(a, b)) - low) % math.tau
                    for side in (1, -1)
                ]
            else:
                values = [-zero * math.pi / 2 / b] if b and not turns else []
            points = [tool(q, index, value) for value in values if spans[index][0] <= value <= spans[index][1]]
        for point in points:
            if abs(point[across] - level) <= 1e-6 * arm.size:
                cells.add((round(point[shown[0]] / cell), round(point[shown[1]] / cell)))
    # A cell that chance missed, among cells that it did not.
    around = Counter((u + i, v + j) for u, v in cells for i in (-1, 0, 1) for j in (-1, 0, 1))
    cells |= {place for place, neighbours in around.items() if neighbours >= 7}
    return {"cloud": cloud, "cells": sorted(cells), "cell": cell}
