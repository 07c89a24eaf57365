"""Puts DH frames on a sequence of joint axes.

The base's z axis stands before the joints and the tool's after them. Between each two axes lies a common normal,
so the whole arm is Z₀ X₀ Z₁ X₁ … Zₙ Xₙ Zₙ₊₁: a screw along each axis, (θ, d), then one along the normal, (a, α).
The two conventions only group these screws differently.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from kin.geometry.lines import Axis
from kin.geometry.rotations import wrap
from kin.geometry.transform import IDENTITY, Transform
from kin.geometry.vectors import Vector, cross, dot, norm, scale, sub, unit

_TOLERANCE = 1e-9


class Normal(NamedTuple):
    """From one axis to the next."""

    relation: str  # "skew", "meet", "parallel" or "coincide"
    start: Vector
    end: Vector
    x: Vector


class Layout(NamedTuple):
    axes: list[Axis]  # with the base's z first and the tool's last
    normals: list[Normal]
    along: list[tuple[float, float]]  # (θ, d) on each axis
    across: list[tuple[float, float]]  # (a, α) on each normal
    size: float

    def frame(self, axis: int, arriving: bool) -> Transform:
        """The frame on an axis where the normal before it arrives, or where the one after it leaves."""
        normal, z = self.normals[axis - arriving], self.axes[axis].direction
        return Transform.from_columns(normal.x, cross(z, normal.x), z, normal.end if arriving else normal.start)

    @property
    def cost(self) -> tuple[int, int]:
        """How many parameters are not zero; then how many are negative or half turns."""
        values = [value for pair in (*self.along, *self.across) for value in pair]
        return sum(value != 0 for value in values), sum(value < 0 or value == math.pi for value in values)


def _angle(u: Vector, v: Vector, about: Vector) -> float:
    angle = wrap(math.atan2(dot(cross(u, v), about), dot(u, v)))
    quarter = round(angle / (math.pi / 2)) * math.pi / 2
    return wrap(quarter) if abs(angle - quarter) < _TOLERANCE else angle


def _normal(axis: Axis, following: Axis, origin: Vector, x: Vector, size: float) -> Normal:
    """Parallel axes have many common normals; take the one through `origin`. On one line, x stays as it is."""
    if axis.sine(following) > _TOLERANCE:
        start, x = axis.nearest(following), unit(cross(axis.direction, following.direction))
        gap = dot(sub(following.point, axis.point), x)
        if abs(gap) <= _TOLERANCE * size:
            return Normal("meet", start, following.foot(start), x)
        return Normal("skew", start, following.foot(start), scale(x, math.copysign(1, gap)))
    start = axis.foot(origin)
    end = following.foot(start)
    if norm(sub(end, start)) <= _TOLERANCE * size:
        return Normal("coincide", start, end, x)
    return Normal("parallel", start, end, unit(sub(end, start)))


def _laid(joints: Sequence[Axis], tool: Transform, reversed_x: Collection[int], size: float) -> Layout:
    axes = [Axis(True, IDENTITY.position, IDENTITY.column(2)), *joints, Axis(True, tool.position, tool.column(2))]
    normals: list[Normal] = []
    along, across = [], []
    origin, x = IDENTITY.position, IDENTITY.column(0)

    def length(way: Vector, direction: Vector) -> float:
        return value if abs(value := dot(way, direction)) > _TOLERANCE * size else 0.0

    for index, (axis, following) in enumerate(zip(axes, axes[1:])):
        # The last frame is put on the tool where it can be.
        is_last = index == len(joints)
        normal = _normal(axis, following, *((tool.position, tool.column(0)) if is_last else (origin, x)), size)
        if index in reversed_x and normal.relation in ("meet", "coincide"):
            normal = normal._replace(x=scale(normal.x, -1))
        along.append((_angle(x, normal.x, axis.direction), length(sub(normal.start, origin), axis.direction)))
        across.append(
            (length(sub(normal.end, normal.start), normal.x), _angle(axis.direction, following.direction, normal.x))
        )
        normals.append(normal)
        origin, x = normal.end, normal.x
    along.append((_angle(x, tool.column(0), tool.column(2)), length(sub(tool.position, origin), tool.column(2))))
    return Layout(axes, normals, along, across, size)


def lay_out(joints: Sequence[Axis], tool: Transform, flipped_x: Collection[int] = ()) -> Layout:
    """The layout with the most zeros; then x is turned round on the normals that leave the axes in `flipped_x`."""
    joints = list(joints)
    size = max(map(norm, [tool.position, *(axis.point for axis in joints)])) or 1.0
    best = _with_best_signs(joints, tool, size)
    for index, axis in enumerate(joints):
        # A slide has a direction but no place, so its line may go through a neighbour's origin.
        for point in (
            ()
            if axis.turns
            else (
                best[0].normals[index - 1].end if index else IDENTITY.position,
                best[0].axes[index + 2].point,
                tool.position,
            )
        ):
            moved = [*joints[:index], axis._replace(point=point), *joints[index + 1 :]]
            trial = _with_best_signs(moved, tool, size)
            if trial[0].cost[0] < best[0].cost[0]:
                best, joints = trial, moved
    return _laid(joints, tool, best[1] ^ set(flipped_x), size)


def _with_best_signs(joints: Sequence[Axis], tool: Transform, size: float) -> tuple[Layout, set[int]]:
    """Reversing x changes only the θ on either side and its own α, so the best signs are found in one pass."""
    plain = _laid(joints, tool, (), size)
    best: dict[bool, tuple[tuple[int, int], set[int]]] = {False: ((0, 0), set())}
    for index, (theta, _) in enumerate(plain.along):
        relation = plain.normals[index].relation if index < len(plain.normals) else "tool"
        alpha = plain.across[index][1] if relation != "tool" else 0
        inherits = relation == "coincide" and index < len(joints)
        following: dict[bool, tuple[tuple[int, int], set[int]]] = {}
        for before, ((zeros, signs), chosen) in best.items():
            for reverse in (False, True) if relation == "meet" else (before and inherits,):
                angle = wrap(theta + math.pi * (before != reverse))
                cost = (
                    zeros + (abs(angle) > _TOLERANCE),
                    signs + (angle < 0 or angle == math.pi) + ((alpha < 0) != reverse and relation == "meet"),
                )
                if reverse not in following or cost < following[reverse][0]:
                    following[reverse] = (cost, chosen | {index} if reverse and not inherits else chosen)
        best = following
    return _laid(joints, tool, best[False][1], size), best[False][1]
