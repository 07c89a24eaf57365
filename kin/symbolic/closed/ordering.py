"""Chooses which joint to solve for next, and from which equations."""

from __future__ import annotations

import contextlib
import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence

from kin.geometry import linear
from kin.inverse.plan import Kind
from kin.inverse.polish import Task
from kin.inverse.solver import Solver
from kin.symbolic.closed.checking import goal_at
from kin.symbolic.closed.equations import Survey
from kin.symbolic.closed.steps import Step, Stepper

Progress = Callable[[str, float], None]


def sequences(stepper: Stepper, known: frozenset[int], steps: list[Step], progress: Progress) -> Iterator[list[Step]]:
    """Orders in which the joints can be solved. A step with one root is always taken before one with two."""
    survey = stepper.survey
    joints = survey.arm.chain.joints
    if len(known) == len(joints):
        yield steps
        return
    progress(
        f"Solving for joint {len(steps) + 1} of {len(joints) - len(known) + len(steps)}…",
        0.1 + 0.7 * len(known) / len(joints),
    )
    found: dict[int, list[tuple[int, tuple[float, float]]]] = {}
    for number, joint, terms in sorted(survey.in_one_joint(known), key=lambda each: survey.weight(each[0])):
        found.setdefault(joint, []).append((number, terms))
    sure = {joint: _with_one_root(survey, joint, equations) for joint, equations in found.items()}
    has_sure = any(sure.values())
    options = sure if has_sure else {joint: [[n] for n in _unlike(equations, 8)] for joint, equations in found.items()}
    best: list[tuple[bool, int, int, Step]] = []
    for joint, groups in options.items():
        sound = [numbers for numbers in groups if not survey.is_fragile(numbers, joint)]
        written = []
        for numbers in (sound or groups)[: 4 if joints[joint].turns else 8]:
            with contextlib.suppress(ArithmeticError):  # linear in its values, but not as it is written
                written.append(stepper.step(joint, numbers, steps))
        if written:
            step = min(written, key=lambda step: step.length)
            # The earlier joint first, as textbooks go, unless a later one is much shorter.
            best.append((not sound, step.length + (3 if has_sure else 12) * joint, joint, step))
    for _, _, joint, step in sorted(best)[: 1 if has_sure else 3]:
        yield from sequences(stepper, known | {joint}, [*steps, step], progress)


def regular_poses(solver: Solver, kind: Kind) -> list[list[float]]:
    rng, screws, every = random.Random(9), solver.screws, range(len(solver.joints))

    def rank(q: list[float]) -> int:
        return linear.rank(Task(screws, goal_at(screws.arm.pose(q), kind)).linearised(q, every)[1], 1e-4)

    def value(turns: bool, square: float) -> float:
        if rng.random() < square:
            return rng.randrange(4) * math.pi / 2 if turns else screws.size / 2
        return rng.uniform(0.2, 1.3) * (1 if turns else screws.size)

    usual = rank([value(joint.turns, 0) for joint in solver.joints])
    poses = dict.fromkeys(tuple(value(joint.turns, 0.8) for joint in solver.joints) for _ in range(120))
    return list(itertools.islice((list(q) for q in poses if rank(list(q)) == usual), 30))


def _unlike(equations: Sequence[tuple[int, tuple[float, float]]], most: int) -> list[int]:
    """The first few that are not the same equation again."""
    seen: dict[tuple[float, float], int] = {}
    for number, (a, b) in equations:
        seen.setdefault((round(abs(a), 9), round(abs(b), 9)), number)
    return list(seen.values())[:most]


def _with_one_root(survey: Survey, joint: int, equations: Sequence[tuple[int, tuple[float, float]]]) -> list[list[int]]:
    if not survey.arm.chain.joints[joint].turns:
        return [[number] for number in _unlike([(n, terms) for n, terms in equations if abs(terms[1]) < 1e-9], 8)]
    by_span: dict[tuple[int, int], list[int]] = {}
    for number, _ in equations:
        by_span.setdefault(survey.equations[number][:2], []).append(number)
    terms = dict(equations)
    pairs: dict[tuple[float, ...], tuple[float, list[int]]] = {}
    for group in (*by_span.values(), _unlike(equations, 10)):
        for first, second in itertools.combinations(group, 2):
            (a, b), (c, d) = terms[first], terms[second]
            if abs(a * d - b * c) > 1e-3 * math.hypot(a, b) * math.hypot(c, d):
                one, other = survey.equations[first], survey.equations[second]
                apart = 2.0 * (one[:2] != other[:2] or one.backward != other.backward) + 0.5 * (
                    one.column != other.column
                )
                # Two parts of one turning vector make the shortest formula.
                matched = abs(a * c + b * d) + abs(math.hypot(a, b) - math.hypot(c, d)) < 1e-9
                weight = survey.weight(first) + survey.weight(second) + apart + 100 * (not matched)
                key = tuple(sorted(round(abs(value), 9) for value in (a, b, c, d)))
                pairs[key] = min(pairs.get(key, (math.inf, [])), (weight, [first, second]))
    return [numbers for _, numbers in sorted(pairs.values())[:12]]
