"""A closed loop of six joints, solved in closed form where three of them have a special geometry.

The loop is Z(q₀) A₀ Z(q₁) A₁ … Z(q₅) A₅ = I, where each Z turns about, or slides along, its own z axis. Three
joints in a row that keep a point still (a spherical wrist) or a plane (parallel axes) leave the other three to put
that point or plane in its place. With three slides, the other three joints set the orientation.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kin.geometry.linear import rank, solve
from kin.geometry.lines import Axis
from kin.geometry.transform import IDENTITY, Transform
from kin.geometry.vectors import AXES, ORIGIN, Vector, cross, dot, sub
from kin.inverse.subproblems import Form, Record, pairs, turns_between, zeros
from kin.inverse.tolerances import GEOMETRY, HAIR, VANISHING

Link = tuple[bool, Transform]  # whether the joint turns, and the transform after it
Loop = Sequence[Link]
Values = tuple[float, ...]


class Special(NamedTuple):
    kind: str  # "point", "plane" or "slides"
    start: int = 0  # the first of the three joints
    vector: Vector = ORIGIN  # the point, or the plane's normal, in that joint's frame


def joined(turns: bool, q: float, A: Transform) -> Transform:
    """Z(q) A."""
    a, b, c, d, e, f, g, h, i, j, k, m = A.entries
    if not turns:
        return Transform((a, b, c, d, e, f, g, h, i, j, k, m + q))
    cos, sin = math.cos(q), math.sin(q)
    return Transform((
        cos * a - sin * e, cos * b - sin * f, cos * c - sin * g, cos * d - sin * h,
        sin * a + cos * e, sin * b + cos * f, sin * c + cos * g, sin * d + cos * h,
        i, j, k, m,
    ))  # fmt: skip


def special(loop: Loop, starts: Sequence[int], tolerance: float = GEOMETRY) -> Special | None:
    """The first special geometry among the joints in a row from each of these starts."""
    if sum(not turns for turns, _ in loop) == 3:
        return Special("slides")
    for start in starts:
        (first, A), (second, B), (third, _) = (loop[(start + k) % 6] for k in range(3))
        frames = zip((first, second, third), (IDENTITY, A, A @ B))
        axes = [Axis(turns, T.position, T.column(2)) for turns, T in frames]
        turning = [axis for axis in axes if axis.turns]
        if len(turning) == 3 and min(axes[0].sine(axes[1]), axes[1].sine(axes[2])) > 10 * tolerance:
            centre = axes[0].nearest(axes[1])
            if max(axis.distance(centre) for axis in axes) < tolerance:
                return Special("point", start, centre)
        if turning:
            normal = turning[0]
            if all((normal.sine(a) if a.turns else abs(dot(normal.direction, a.direction))) < tolerance for a in axes):
                return Special("plane", start, normal.direction)
    return None


def closed_form(loop: Loop, geometry: Special, record: Record) -> list[Values]:
    if geometry.kind == "slides":
        return by_orientation(loop, record, {})
    shift = (geometry.start + 3) % 6
    links = [*loop[shift:], *loop[:shift]]
    (turns0, A0), (turns1, A1), (turns2, A2), (turns3, A3), (turns4, A4), (turns5, A5) = links
    is_point = geometry.kind == "point"
    # Z₁ takes the point or plane as joint 2 moves it to the same as joint 0 moves it backward.
    near = _Orbit(is_point, geometry.vector, A2, turns2, A1)
    far = _Orbit(is_point, geometry.vector, (A3 @ A4 @ A5).inverse(), turns0, A0.inverse())
    if turns1:
        f, g = near.kept_by_turn(), far.kept_by_turn()
    else:
        directions = AXES[:2] if is_point else (near.axis, far.axis)
        f, g = ([orbit.along(direction) for direction in directions] for orbit in (near, far))
    found = []
    outer = pairs(f, turns2, g, turns0, record)
    if turns1 and record.delicate:
        outer = [pair for q2, back in outer for pair in _off_axis(near, q2, far, back)]
    for q2, back in outer:
        u, v = near.at(q2), far.at(back)
        middle: Sequence[float]
        if turns1:
            middle = turns_between(u[0], u[1], v[0], v[1], record)
        elif is_point:
            middle = (v[2] - u[2],)
        elif math.dist(u[:3], v[:3]) > 10 * math.sqrt(min(record.slack, 1e-3)):
            continue  # the mirror image of the normal
        else:
            middle = zeros(u[3] - v[3], u[2], 0.0, False, record)
        last = joined(turns2, q2, A2)
        first = A5 @ joined(turns0, -back, A0)
        for q1 in middle:
            rest = first @ joined(turns1, q1, A1) @ last
            if is_point:
                triples = _spherical(A3, A4, rest, record)
            else:
                triples = _planar([(turns3, A3), (turns4, A4), (turns5, rest)], record)
            for triple in triples:
                q = (-back, q1, q2, *triple)
                found.append(q[6 - shift :] + q[: 6 - shift])
    return found


class _Orbit:
    """A point (x, y, z, distance²) or a plane (normal, offset) under `after` Z(q) `before`, as four forms in q."""

    __slots__ = ("axis", "forms", "turns")

    def __init__(self, is_point: bool, vector: Vector, before: Transform, turns: bool, after: Transform) -> None:
        x, y, z = before.apply(vector) if is_point else before.rotate(vector)
        shift = after.position
        if turns:
            k, a, b = after.rotate((0.0, 0.0, z)), after.rotate((x, y, 0.0)), after.rotate((-y, x, 0.0))
        else:
            k, a, b = after.rotate((x, y, z)), after.column(2) if is_point else ORIGIN, ORIGIN
        if is_point:
            k = (k[0] + shift[0], k[1] + shift[1], k[2] + shift[2])
            last = (dot(k, k) + dot(a, a), 2 * dot(k, a), 2 * dot(k, b)) if turns else (dot(k, k), 2 * dot(k, a), 1.0)
        else:
            last = (dot((x, y, z), before.position) + dot(k, shift), dot(a, shift) if turns else z, dot(b, shift))
        self.forms: list[Form] = [*zip(k, a, b), last]
        self.turns, self.axis = turns, after.column(2)

    def kept_by_turn(self) -> Sequence[Form]:
        return self.forms[2:]

    def along(self, direction: Vector) -> Form:
        k, a, b = (dot(part, direction) for part in zip(*self.forms[:3]))
        return k, a, b

    def at(self, q: float) -> list[float]:
        c, s = (math.cos(q), math.sin(q)) if self.turns else (q, q * q)
        return [k + a * c + b * s for k, a, b in self.forms]


def _off_axis(near: _Orbit, q2: float, far: _Orbit, back: float) -> list[tuple[float, float]]:
    """A cosine cannot tell a hair's breadth from zero. If one side is just off the middle joint's axis and the
    other was rounded onto it, the distance from that axis gives the two roots."""
    u, v = (math.hypot(*orbit.at(q)[:2]) for orbit, q in ((near, q2), (far, back)))
    if not (min(u, v) < HAIR < max(u, v) < VANISHING):
        return [(q2, back)]
    orbit, q = (near, q2) if u < v else (far, back)
    step = max(u, v) * VANISHING / max(math.hypot(*orbit.at(q + VANISHING)[:2]), 1e-3 * VANISHING)
    return [(q2 + side * (u < v), back + side * (u >= v)) for side in (step, -step)]


def closing_turn(P: Transform, C: Transform) -> float:
    """The q for which P Z(q) C = I."""
    a, b, _, _, e, f, _, _, i, j, _, _ = P.entries
    x, y, z, _ = C.entries[:4]
    return math.atan2(x * b + y * f + z * j, x * a + y * e + z * i)


def closing_gap(loop: Loop, values: Values) -> float:
    T = IDENTITY
    for (turns, after), q in zip(loop, values):
        T = T @ joined(turns, q, after)
    return math.dist(T.entries, IDENTITY.entries)


def _spherical(A: Transform, B: Transform, C: Transform, record: Record) -> list[Values]:
    """The rotations of Z(q₀) A Z(q₁) B Z(q₂) C = I."""
    gx, gy, gz = C.entries[8:11]  # where the last axis must point
    ax, ay, az = A.entries[8:11]
    x, y, z = B.column(2)
    found: list[Values] = []
    middles, off = zeros(az * z - gz, ax * x + ay * y, ay * x - ax * y, True, record), math.hypot(gx, gy)
    if len(middles) == 1 and HAIR < off < VANISHING:  # as in `_off_axis`
        middles = [middles[0] + side * off / math.hypot(x, y) for side in (1, -1)]
    for q1 in middles:
        P = A @ joined(True, q1, B)
        ux, uy = P.entries[2], P.entries[6]
        choices = [math.atan2(ux * gy - uy * gx, ux * gx + uy * gy)]
        record.delicate = record.delicate or off < VANISHING
        if off <= HAIR:  # the first and last axes line up, so any q₀ will do
            choices += [choices[0] + 2, choices[0] - 2]
        for q0 in choices:
            found.append((q0, q1, closing_turn(joined(True, q0, P), C)))
    return found


def _planar(loop: Loop, record: Record) -> list[Values]:
    """Three joints that move in one plane. With a turning joint last, the other two must place its axis."""
    (turns0, A), (turns1, B), (turns2, C) = loop
    if not turns2:
        return [(q0, q1, q2) for q2, q0, q1 in _planar([loop[2], loop[0], loop[1]], record)]
    gx, gy, gz = C.inverse().position
    x, y, z = B.position
    if turns1:
        k, a, b = A.apply((0.0, 0.0, z)), A.rotate((x, y, 0.0)), A.rotate((-y, x, 0.0))
    else:
        k, a, b = A.apply((x, y, z)), A.column(2), ORIGIN
    if not turns0:
        side = cross(AXES[2], A.rotate(B.column(2)))
        form = (dot(side, sub(k, (gx, gy, gz))), dot(side, a), dot(side, b))
    else:
        room, ka, kb = (
            k[0] * k[0] + k[1] * k[1] - gx * gx - gy * gy,
            k[0] * a[0] + k[1] * a[1],
            k[0] * b[0] + k[1] * b[1],
        )
        form = (room + x * x + y * y, 2 * ka, 2 * kb) if turns1 else (room, 2 * ka, 1.0)
    found: list[Values] = []
    for q1 in zeros(*form, turns1, record):
        P = A @ joined(turns1, q1, B)
        _, _, _, x, _, _, _, y, _, _, _, z = P.entries
        for q0 in turns_between(x, y, gx, gy, record) if turns0 else (gz - z,):
            found.append((q0, q1, closing_turn(joined(turns0, q0, P), C)))
    return found


def by_orientation(loop: Loop, record: Record, held: Mapping[int, float]) -> list[Values]:
    """Three turning joints, besides those held at known angles, close the rotation; the slides close what they can."""
    turning = [index for index, (turns, _) in enumerate(loop) if turns and index not in held]
    between = []
    for index in turning:
        between.append(loop[index][1])
        while (index := (index + 1) % 6) not in turning:
            between[-1] @= joined(True, held.get(index, 0.0), loop[index][1])
    A, B, C = between
    found = []
    for angles in _spherical(A, B, C, record):
        # Where the first and last turning axes are parallel, only their sum or difference is fixed.
        locked = math.hypot(*C.entries[8:10]) < VANISHING
        for extra in record.any_value(True)[::3] if locked else (0.0,):
            q = [held.get(index, 0.0) for index in range(6)]
            for index, angle in zip(turning, (angles[0] + extra, angles[1], angles[2] - extra * C.entries[10])):
                q[index] = angle
            T, directions = IDENTITY, {}
            for index, (turns, after) in enumerate(loop):
                if not turns:
                    directions[index] = T.column(2)
                T = T @ joined(turns, q[index], after)
            slides = list(directions.values())
            flat = rank(slides, VANISHING) < len(slides)
            record.delicate = record.delicate or flat
            normal = [[dot(a, b) + 1e-12 * flat * (a is b) for b in slides] for a in slides]
            for index, length in zip(directions, solve(normal, [-dot(a, T.position) for a in slides])):
                q[index] = length
            found.append(tuple(q))
    return found
