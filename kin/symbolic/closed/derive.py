"""Strings steps together into a derivation, and checks it against the numeric solver before it is given out."""

from __future__ import annotations

import contextlib
import itertools
import math
import random
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import sympy

from kin import limits
from kin.arm import Arm
from kin.chain import formulas, names
from kin.chain.amount import Amount
from kin.chain.expr import Expr, Name, rename
from kin.chain.forward import Kinematics
from kin.chain.model import Chain
from kin.chain.parser import parse
from kin.chain.writing import exact_text
from kin.errors import KinError, listing, quote
from kin.geometry import linear
from kin.geometry.transform import Transform
from kin.inverse import families
from kin.inverse.goal import Goal
from kin.inverse.plan import Kind
from kin.inverse.polish import Task
from kin.inverse.solver import Solver
from kin.symbolic.closed.equations import Survey
from kin.symbolic.closed.sides import POSITION, ROTATION, Writing
from kin.symbolic.closed.steps import Step, Stepper
from kin.symbolic.printing import Printer

Progress = Callable[[str, float], None]
_NUMERIC = "Use the numeric solutions: arm.ik, kin ik, or Solutions in the page."
_POSES = 16


@dataclass(frozen=True)
class Derivation:
    """Each of `branches` maps names to formulas, in order. `free` joints may take any value, and may appear in them."""

    branches: tuple[dict[str, sympy.Expr], ...]
    free: tuple[str, ...]
    heading: str  # the name of the heading
    _arm: Arm
    _kind: Kind
    _steps: Sequence[Step]
    _choices: Sequence[tuple[int, ...]]  # for each branch, which value it takes at each step
    _writing: Writing
    _needs: Sequence[tuple[sympy.Expr, sympy.Expr]]  # equations that the goal itself must meet
    _fixed: Sequence[str]  # constants that had to be given their values

    def __repr__(self) -> str:
        return f"<Derivation: {len(self.branches)} branches>"

    def text(self) -> str:
        """The steps, for reading."""
        from kin.symbolic.closed import pages

        return pages.text(self)

    def latex(self) -> str:
        """The steps as a LaTeX document."""
        from kin.symbolic.closed import pages

        return pages.document(self)

    def python(self) -> str:
        """The source of a stand-alone function `ik`."""
        from kin.symbolic.closed import pages

        return pages.python(self)


def kind_of(goal: str) -> Kind:
    found = re.fullmatch(
        r"(x?)(y?)(z?)(orientation|heading|phi|)",
        re.sub(r"[\s,+]|and", "", str(goal).replace("pose", "xyzorientation")),
    )
    if not found or not found[0]:
        raise KinError(
            f'The goal is {quote(goal)}. Write "pose", "orientation", coordinates such as "xyz" or "z", or "xy heading".'
        )
    return bool(found[1]), bool(found[2]), bool(found[3]), found[4].replace("phi", "heading")


def _goal_at(pose: Transform, kind: Kind) -> Goal:
    x, y, z = (value if given else None for value, given in zip(pose.position, kind[:3]))
    return Goal(
        (x, y, z),
        pose if kind[3] == "orientation" else None,
        pose.heading if kind[3] == "heading" else None,
    )


def ik(arm: Arm, goal: str = "pose", progress: Progress = lambda *_: None) -> Derivation:
    """The closed form for a "pose", an "orientation", coordinates such as "xyz" or "z", or "xy heading".

    Raises KinError, with the reason, for an arm that has none of this kind.
    """
    kind, chain = kind_of(goal), arm._chain
    taken = [*chain.constants, *chain.joint_index]
    if clash := sorted({symbol.name for symbol in (*POSITION, *ROTATION)}.intersection(map(names.key, taken))):
        raise KinError(f"The arm has its own {listing(clash)}, which the goal needs as a name. Rename it.")
    if not 1 <= len(arm.joints) <= limits.DERIVED_JOINTS:
        raise KinError(
            f"The arm has {len(arm.joints)} joints; a derivation takes from 1 to {limits.DERIVED_JOINTS}. {_NUMERIC}"
        )
    rng = random.Random(6)
    own = replace(chain, values={name: chain.values.get(name, rng.uniform(0.3, 0.9)) for name in chain.constants})
    axes = Solver(Kinematics(own)).screws
    if kind[3] == "heading" and (
        math.hypot(*axes.home.column(0)[:2]) < 1e-9
        or any(a.turns and math.hypot(*a.direction[:2]) > 1e-12 for a in axes.axes.values())
    ):
        raise KinError(
            f"A heading has a closed form only where every joint turns about z and the tool's x axis is not upright. {_NUMERIC}"
        )
    heading = next(name for name in ("phi", "psi", "heading", "heading_0") if name not in map(names.key, taken))
    # A length of zero or a right angle may be what makes a closed form possible, or what breaks a general one.
    special = [
        n for n, v in own.values.items() if (abs(math.sin(2 * v)) < 1e-12 if n in chain.angle_constants else v == 0)
    ]
    for fixed in [[], special][: 1 + bool(special)]:
        if found := _derive(arm, _with_values(own, fixed), kind, heading, fixed, progress):
            return found
    raise KinError(
        f"Kin finds no closed form of the textbook's kind. {_why_not(Solver(Kinematics(own)), kind)} {_NUMERIC}"
    )


def _with_values(chain: Chain, fixed: Sequence[str]) -> Chain:
    def value(name: str) -> Expr:
        return (
            parse(exact_text(chain.values[name], "rad" if name in chain.angle_constants else None))
            if name in fixed
            else Name(name)
        )

    def amount(offset: Amount) -> Amount:
        return sum((Amount.of(rename(part, value)) * factor for part, factor in offset.terms), Amount())

    return replace(
        chain, links=tuple(tuple(replace(move, offset=amount(move.offset)) for move in link) for link in chain.links)
    )


def _derive(
    arm: Arm, chain: Chain, kind: Kind, heading: str, fixed: Sequence[str], progress: Progress
) -> Derivation | None:
    progress("Looking for equations with one unknown…", 0.05)
    # Slightly other values, so that no formula leans on two lengths that happen to be equal.
    size = Kinematics(chain).size
    shaken = {n: v * (1 + 0.05 * math.sin(k * k + 1)) or 0.1 * size for k, (n, v) in enumerate(chain.values.items())}
    general = Kinematics(replace(chain, values=shaken))
    solvers = [Solver(general), Solver(Kinematics(chain))]
    survey, writing = (
        Survey(general, kind, _regular_poses(solvers[0], kind)),
        Writing(chain, kind, sympy.Symbol(heading)),
    )
    stepper = Stepper(survey, writing, [*chain.constants, *chain.joint_index, heading])
    goal = _goal_at(survey.goal, kind)
    plan = solvers[0].plan(goal, {})
    idle = families.idle_joints(plan)
    plan = solvers[0].plan(goal, {joint: survey.q[joint] for joint in idle})
    for spare in families.spare_sets(plan) if plan.spare else [[]]:
        free = sorted([*idle, *spare])
        for steps in itertools.islice(_sequences(stepper, frozenset(free), [], progress), 6):
            progress("Checking the formulas at random poses…", 0.85)
            choices = list(itertools.product(*(range(len(step.values)) for step in steps)))
            branches = [
                {
                    name: expr
                    for step, k in zip(steps, choice)
                    for name, expr in (step.point | step.named | {step.joint: step.values[k]}).items()
                }
                for choice in choices
            ]
            if kept := _checked(branches, solvers, kind, heading, free):
                named = tuple(chain.joints[joint].name for joint in free)
                return Derivation(
                    tuple(branches[k] for k in kept),
                    named,
                    heading,
                    arm,
                    kind,
                    steps,
                    [choices[k] for k in kept],
                    writing,
                    _needs(survey, writing),
                    fixed,
                )
    return None


def _sequences(stepper: Stepper, known: frozenset[int], steps: list[Step], progress: Progress) -> Iterator[list[Step]]:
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
        yield from _sequences(stepper, known | {joint}, [*steps, step], progress)


def _regular_poses(solver: Solver, kind: Kind) -> list[list[float]]:
    rng, screws, every = random.Random(9), solver.screws, range(len(solver.joints))

    def rank(q: list[float]) -> int:
        return linear.rank(Task(screws, _goal_at(screws.arm.pose(q), kind)).linearised(q, every)[1], 1e-4)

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


def as_text(branches: Sequence[dict[str, sympy.Expr]]) -> list[list[tuple[str, str]]]:
    printer = Printer()
    printer.degrees = False
    return [[(name, printer(expr)) for name, expr in branch.items()] for branch in branches]


def _checked(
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
        task, reached = Task(screws, _goal_at(pose, kind)), []
        for number, branch in enumerate(texts):
            values = formulas.run(branch, given)
            if all(joint.name in values for joint in joints):
                own = [values[joint.name] for joint in joints]
                (right if task.gap(own) < 1e-7 else wrong).add(number)
                reached += [own] * (task.gap(own) < 1e-7)
        for solution in (q, *(s.q for s in solver.solve(task.goal, {k: q[k] for k in free}).solutions)):
            if not any(screws.distance(solution, own) < 1e-4 for own in reached):
                return []
    return [] if right & wrong else sorted(set(range(len(texts))) - wrong)


def _needs(survey: Survey, writing: Writing) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """The plainest of the equations that have no joint in them."""
    found: dict[frozenset[sympy.Symbol], tuple[sympy.Expr, sympy.Expr]] = {}
    for number in sorted(survey.conditions, key=survey.weight)[:12]:
        equation = survey.equations[number]
        arm, goal, _, _ = writing.sides(equation, ())
        left, right = (
            sympy.Add(*(column[row] ** min(2, len(equation.rows)) for row in equation.rows)) for column in (goal, arm)
        )
        if not any(symbols <= left.free_symbols for symbols in found):
            found[frozenset(left.free_symbols)] = (left, right)
    return list(found.values())[:4]


def _why_not(solver: Solver, kind: Kind) -> str:
    pose = solver.screws.arm.pose([0.3 + 0.4 * k for k in range(len(solver.joints))])
    plan = solver.plan(_goal_at(pose, kind), {})
    if plan.spare:
        return "The arm has more joints than the goal needs, and no choice of the spare ones leaves equations in one joint each."
    if plan.rank < 6:
        return "The arm has fewer joints than the goal has conditions, and no order of steps avoids roots that miss the goal."
    if plan.geometry:
        return "Its joints that place the tool have no two neighbouring axes that meet or are parallel, so they lead to a quartic."
    return (
        "No three neighbouring axes meet in one point or are parallel, so the problem does not split into smaller ones; "
        "such an arm leads to a polynomial of degree up to 16."
    )
