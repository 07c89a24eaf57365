"""Checks a DH table: it is right if it is the same mechanism, whatever legal frames were chosen."""

from __future__ import annotations

import contextlib
import math
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kin.arm import Arm
from kin.chain import names
from kin.chain.expr import ONE
from kin.chain.forward import Kinematics
from kin.chain.spec import COLUMNS, SHOWN_ORDER, Spec, as_convention
from kin.chain.writing import brief
from kin.errors import KinError, count, listing
from kin.formats import reader
from kin.formats.export import tables as written
from kin.formats.reading.choices import Choices, Question
from kin.geometry.lines import Axis
from kin.geometry.mechanisms import Fit, Matcher
from kin.geometry.transform import Transform
from kin.geometry.vectors import cross, dot, sub, unit
from kin.tutor.trials import shaken_constants
from kin.tutor.verdict import Cause, Verdict, likeliest

_OTHER = {"standard": "modified", "modified": "standard"}


def read_table(arm: Arm, text: str, convention: str | None = None) -> list[Arm]:
    """The student's table, with the arm's values for its names; in both conventions, if it does not say which."""
    chain, readings = arm._chain, []
    known = {names.key(name): name for name in chain.constants}
    known = {
        key.swapcase(): name for key, name in known.items() if key.swapcase() not in map(names.key, chain.joint_index)
    } | known

    def read(convention: str | None) -> Spec:
        given = {"convention": convention} if convention else {}
        return reader.read(text, Choices(given, constants=dict.fromkeys(known, "1")))

    try:
        specs = [read(convention)]
    except Question as question:
        if question.field != "convention":
            raise
        specs = [read(arm.convention or "standard"), read(_OTHER[arm.convention or "standard"])]
    for spec in specs:
        own = {name: known[names.key(name)] for name in spec.constants if names.key(name) in known}
        theirs = Arm(replace(spec, constants={**spec.constants, **dict.fromkeys(own)}))
        readings.append(
            theirs.with_constants(**{name: chain.values[ours] for name, ours in own.items() if ours in chain.values})
        )
    return readings


class _Comparison:
    """Their arm and ours at zero, with random values for the names that they use."""

    def __init__(self, arm: Arm, theirs: Arm) -> None:
        spelled = {names.key(name).swapcase(): name for name in arm._chain.constants} | {
            names.key(n): n for n in arm._chain.constants
        }
        shared = {name: spelled[names.key(name)] for name in theirs._chain.constants if names.key(name) in spelled}
        values = shaken_constants(arm._chain, set(map(names.key, shared.values())), random.Random(3))
        self.ours = Kinematics(replace(arm._chain, values=values))
        self.theirs = Kinematics(
            replace(theirs._chain, values={**theirs._chain.values, **{n: values[own] for n, own in shared.items()}})
        )
        self.our_trail, self.their_trail = (k.trail([0.0] * len(k.chain.joints)) for k in (self.ours, self.theirs))
        self.our_axes, self.their_axes = (
            list(self.ours.axes(self.our_trail).values()),
            list(self.theirs.axes(self.their_trail).values()),
        )
        self.stops_at_joint = theirs.convention == "modified" and any(move.joint for move in theirs._chain.links[-1])
        # Their own rounded numbers, such as 1.414 or 1.57, allow that much play.
        typed = {abs(move.offset.factor_of(ONE)) for move in arm._chain.moves}
        rough = [
            f
            for move in theirs._chain.moves
            if (f := abs(move.offset.factor_of(ONE))) not in typed and (f * 10).denominator > 1
        ]
        misses = [
            min(0.5 * 10.0 ** -next((k for k in range(16) if (f * 10**k).denominator == 1), 16), 2e-3) for f in rough
        ]
        ours = (abs(math.remainder(move.offset.factor_of(ONE), math.pi / 2)) for move in arm._chain.moves if move.turns)
        self.play = 1e-8 + 2 * sum(misses) + 2 * sum(miss for miss in ours if miss < 1e-4)

    def fit(self, tolerance: float) -> tuple[Fit, bool]:
        """The best fit, and whether it is complete: all axes, and the table's last frame."""
        matcher, frames = Matcher(self.ours.size, tolerance), self.ours.frames([0.0] * len(self.our_axes))
        first = next((i for i, move in enumerate(self.ours.chain.moves) if move.joint), 0)
        # A base or tool transform is no part of a table, so the table may start after the one or end before the other.
        starts = [
            frames[0],
            frames[self.ours.chain.frame_index("0")],
            self.our_trail[first].moved_to(self.our_trail[first].position),
        ]
        fits = [
            fit
            for start in dict.fromkeys(starts[: 2 + (self.theirs.chain.links[0][0].axis != 0)])
            for fit in matcher.fits(self.their_axes, self.our_axes, start)
        ]
        for fit in fits:
            if fit.matched == len(self.our_axes) == len(self.their_axes) and (
                ended := self._ended(matcher, fit, frames)
            ):
                return ended, True
        return max(fits, key=lambda fit: fit.matched), False

    def _ended(self, matcher: Matcher, fit: Fit, frames: Sequence[Transform]) -> Fit | None:
        ends = [frames[-1], frames[-1 - ("tool" in self.ours.chain.frames)]]
        last, their = self.our_axes[-1] if self.our_axes else None, self.their_trail[-1]
        points = [end.position for end in ends]
        if last and self.stops_at_joint:  # a modified table has no row for the last link
            points += [last.foot(point) for point in points] + list(self._normal_foot())
        for point in points:
            ended = matcher.with_point(fit, their.position, point)
            directions = (
                [end.column(2) for end in ends] + [last.direction] * bool(last)
                if last
                else [end.column(2) for end in ends]
            )
            if ended and any(matcher.with_direction(ended, their.column(2), direction) for direction in directions):
                return ended
        return None

    def _normal_foot(self) -> Iterator[tuple[float, float, float]]:
        before, last = [None, *self.our_axes][-2:]
        if before and last and before.sine(last) > 1e-9:
            yield last.nearest(before)


def is_same(arm: Arm, theirs: Arm) -> bool:
    comparison = _Comparison(arm, theirs)
    return comparison.fit(comparison.play)[1]


def _differences(arm: Arm, theirs: Arm, comparison: _Comparison, fit: Fit) -> list[str]:
    def joints(numbers: frozenset[int]) -> str:
        own = sorted(number + 1 for number in numbers if number >= 0)
        return f"joint{'s' * (len(own) > 1)} {listing(list(map(str, own)))}" if own else ""

    said = [f"it is {theirs.convention} DH"] * bool(theirs.convention and theirs.convention != arm.convention)
    said += [f"the positive direction is the other way for {joints(fit.reversed)}"] * bool(joints(fit.reversed))
    said += [f"the zero is elsewhere for {joints(fit.rezeroed)}"] * bool(joints(fit.rezeroed))
    said += ["frame 0 is turned"] * (-1 in fit.reversed | fit.rezeroed)
    if said[theirs.convention != arm.convention :]:
        return said
    zeros, tolerance = [0.0] * len(arm.joints), 10 * comparison.play
    pairs = list(zip(comparison.theirs.chain.frames, comparison.theirs.frames(zeros), comparison.ours.frames(zeros)))
    if said or theirs.frames != arm.frames:
        pairs = [(theirs.frames[-1], comparison.their_trail[-1], comparison.our_trail[-1])]
    for name, their, our in pairs:
        said += [f"the origin of frame {name} is elsewhere"] * (
            math.dist(their.position, our.position) > tolerance * comparison.ours.size
        )
        for axis in (2, 0):
            if math.dist(their.column(axis), our.column(axis)) > tolerance:
                said.append(
                    f"{'xyz'[axis]} of frame {name} points "
                    f"{'the other' if dot(their.column(axis), our.column(axis)) < -0.999 else 'another'} way"
                )
    return said


def _between(one: Axis, other: Axis) -> str:
    angle = brief(math.degrees(math.asin(min(1, one.sine(other)))), 1)
    if not (one.turns and other.turns):
        return f"at {angle}°" if angle != "0" else "parallel"
    gap = (
        one.distance(other.point)
        if angle == "0"
        else abs(dot(sub(other.point, one.point), unit(cross(one.direction, other.direction))))
    )
    if angle == "0" and gap <= 1e-9:
        return "one line"
    return ("parallel" if angle == "0" else f"at {angle}°") + (
        f" and {brief(gap)} apart" if gap > 1e-9 else " and meet"
    )


def _repairs(arm: Arm, spec: Spec) -> Iterator[tuple[Cause, tuple[tuple[int, int], ...], Spec]]:
    """Small changes to their table, each with the mistake that it would undo and the cells that it touches."""
    if not spec.convention:
        return
    other = as_convention(_OTHER[spec.convention])
    yield (
        Cause("convention", f"these rows are right as {other} DH, but not as {spec.convention}."),
        (),
        replace(spec, convention=other),
    )
    yield (
        Cause("degrees", "degrees and radians are mixed up."),
        (),
        replace(spec, angles="rad" if spec.angles == "deg" else "deg"),
    )
    ours = arm.to(spec.convention)._spec
    lengths = dict.fromkeys(
        cell
        for row in ours.rows
        for cell in (row.a, row.d)
        if not set(re.findall(r"[^\W\d]\w*", cell)) & set(arm._chain.joint_index)
    )
    twists = dict.fromkeys(["90°", "-90°", "180°", "0", *(f"({row.alpha}) {ours.angles}" for row in ours.rows)])
    spec = replace(
        spec,
        constants={
            **{n: v for n, v in ours.constants.items() if names.key(n) not in map(names.key, spec.constants)},
            **spec.constants,
        },
    )
    for i, row in enumerate(spec.rows[:16]):

        def changed(i: int = i, /, **cells: str) -> tuple[tuple[tuple[int, int], ...], Spec]:
            rows = (*spec.rows[:i], spec.rows[i]._replace(**cells), *spec.rows[i + 1 :])
            return tuple((i + 1, SHOWN_ORDER[str(spec.convention)].index(column) + 1) for column in cells), replace(
                spec, rows=rows
            )

        yield Cause("twist sign", f"the twist of row {i + 1} has the wrong sign."), *changed(alpha=f"-({row.alpha})")
        for twist in twists:
            missing = row.alpha.strip("°") == "0"
            yield (
                Cause(
                    "twist missing" if missing else "twist",
                    f"the twist of row {i + 1} is {'left out' if missing else 'wrong'}.",
                ),
                *changed(alpha=twist),
            )
        yield Cause("columns", f"a and d of row {i + 1} have changed places."), *changed(a=row.d, d=row.a)
        for column in ("a", "d"):
            cell = getattr(row, column)
            yield (
                Cause("length sign", f"{column} of row {i + 1} has the wrong sign."),
                *changed(**{column: f"-({cell})"}),
            )
            kind, words = ("length missing", "is left out") if cell == "0" else ("length", "is wrong")
            for length in lengths:
                yield Cause(kind, f"the length {column} of row {i + 1} {words}."), *changed(**{column: length})


def _is_repaired(arm: Arm, spec: Spec) -> bool:
    with contextlib.suppress(KinError):
        return is_same(arm, Arm(spec))
    return False


def judged(arm: Arm, text: str, convention: str | None = None) -> tuple[Verdict, Arm | None]:
    """The verdict, and the student's arm if their table makes one."""

    def answer() -> str:
        return written.markdown_table(arm if arm.convention else arm.to("standard"))

    try:
        readings = read_table(arm, text, convention)
    except KinError as error:
        field = error.field.split(".")
        if field[0] != "rows" or not re.search("cannot stand here|coupled", str(error)):
            raise
        order = SHOWN_ORDER.get(convention or arm.convention or "", COLUMNS)
        cause = Cause("variable column", str(error).partition(": ")[2])
        return Verdict(
            False,
            f"Row {int(field[1]) + 1} is wrong.",
            ((int(field[1]) + 1, order.index(field[2]) + 1),),
            (cause,),
            _answer=answer,
        ), None
    ours = {key for name in arm._chain.constants for key in (names.key(name), names.key(name).swapcase())}
    if unknown := [
        n for n in readings[0]._chain.constants if n not in readings[0]._chain.values and names.key(n) not in ours
    ]:
        own = listing([names.pretty(name) for name in arm._chain.constants]) or "only numbers"
        return Verdict(
            False, f"The table has {listing(unknown)}, but this arm's sizes are {own}.", _answer=answer
        ), None
    for theirs in readings:
        comparison = _Comparison(arm, theirs)
        fit, complete = comparison.fit(comparison.play)
        if complete:
            said = _differences(arm, theirs, comparison, fit)
            words = f"Correct. It is the same mechanism with other frames: {listing(said)}." if said else "Correct."
            return Verdict(
                True, words + " Its decimals are rounded." * (not comparison.fit(1e-8)[1]), _answer=answer
            ), theirs
    theirs = readings[0]
    found: dict[Cause, tuple[tuple[int, int], ...]] = {}

    def fitting() -> Iterator[Cause]:
        for cause, cells, spec in _repairs(arm, theirs._spec):
            if _is_repaired(arm, spec):
                found[cause] = cells
                yield cause

    causes = likeliest(fitting())
    where, detail = _where(arm, theirs)
    return Verdict(False, where, found[causes[0]] if causes else (), causes, detail=detail, _answer=answer), theirs


def _where(arm: Arm, theirs: Arm) -> tuple[str, str]:
    comparison = _Comparison(arm, theirs)
    if len(theirs.joints) != len(arm.joints):
        return (
            f"The table has {count(len(theirs.joints), 'joint')}, but the arm has {len(arm.joints)}.",
            "Each joint needs a row with its variable.",
        )
    k = comparison.fit(comparison.play)[0].matched
    if k == len(arm.joints):
        return (
            "The joints are right, but the table's last frame is not the tool's.",
            "Look at the last lengths and the last twist.",
        )
    if comparison.their_axes[k].turns != comparison.our_axes[k].turns:
        return f"Joint {k + 1} is of the wrong kind.", f"It {'turns' if comparison.our_axes[k].turns else 'slides'}."
    if not k:
        return "The first axis is not where it should be from the base.", ""
    detail = ""
    with contextlib.suppress(KinError):  # the sizes are quoted at the arm's own values
        their, our = (
            _between(*list(a._kinematics.axes(a._kinematics.trail([0.0] * len(a.joints))).values())[k - 1 : k + 1])
            for a in (theirs, arm)
        )
        detail = (
            f"In the table axes {k} and {k + 1} are {their}; in the arm they are {our}."
            if their != our
            else "Look at the offsets d up to there."
        )
    return f"The table is right up to axis {k}, but puts axis {k + 1} in the wrong place.", detail


def check_table(arm: Arm, text: str, convention: str | None = None) -> Verdict:
    """Whether a table, in any form that `kin.parse` reads, describes the arm. `wrong` counts columns as the page shows them."""
    return judged(arm, text, convention)[0]
