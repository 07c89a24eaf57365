"""Checks the branches of a derivation against forward kinematics and the numeric solver."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence

import sympy

from kin.chain import formulas
from kin.geometry.transform import Transform
from kin.inverse.goal import Goal
from kin.inverse.plan import Kind
from kin.inverse.polish import Task
from kin.inverse.solver import Solver
from kin.symbolic.printing import Printer

_POSES = 16


def goal_at(pose: Transform, kind: Kind) -> Goal:
    x, y, z = (value if given else None for value, given in zip(pose.position, kind[:3]))
    return Goal(
        (x, y, z),
        pose if kind[3] == "orientation" else None,
        pose.heading if kind[3] == "heading" else None,
    )


def as_text(branches: Sequence[dict[str, sympy.Expr]]) -> list[list[tuple[str, str]]]:
    printer = Printer()
    printer.degrees = False
    return [[(name, printer(expr)) for name, expr in branch.items()] for branch in branches]


def checked(
    branches: Sequence[dict[str, sympy.Expr]], solvers: Sequence[Solver], kind: Kind, heading: str, free: Sequence[int]
) -> list[int]:
    """The branches that are right wherever they are real, provided that they give every solution; else none.

    It is the printed text that is run, so a slip in printing fails the check too.
    """
    texts, rng = as_text(branches), random.Random(8)
    right: set[int] = set()
    wrong: set[int] = set()
    for trial in range(_POSES):
        solver = solvers[trial % 2]
        screws, joints = solver.screws, solver.joints
        q = [rng.uniform(-math.pi, math.pi) if joint.turns else rng.uniform(-1, 1) * screws.size for joint in joints]
        pose = screws.arm.pose(q)
        given = {
            **screws.arm.chain.values,
            **formulas.goal_values(pose, heading),
            **{joints[k].name: q[k] for k in free},
        }
        task, reached = Task(screws, goal_at(pose, kind)), []
        for number, branch in enumerate(texts):
            values = formulas.run(branch, given)
            if all(joint.name in values for joint in joints):
                own = [values[joint.name] for joint in joints]
                if task.gap(own) < 1e-7:
                    right.add(number)
                    reached.append(own)
                else:
                    wrong.add(number)
        for solution in (q, *(s.q for s in solver.solve(task.goal, {k: q[k] for k in free}).solutions)):
            if not any(screws.distance(solution, own) < 1e-4 for own in reached):
                return []
    return [] if right & wrong else sorted(set(range(len(texts))) - wrong)
