"""Other ways to write a rotation: Euler and fixed angles, axis and angle, quaternion."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from kin.geometry.linear import singular_values
from kin.geometry.transform import IDENTITY, Transform, rotation
from kin.geometry.vectors import AXES, Vector, cross, dot, scale, unit

Angles = tuple[float, float, float]
ORDERS = ("zyx", "zyz", "xyz", "xzy", "yxz", "yzx", "zxy", "xyx", "xzx", "yxy", "yzy", "zxz")


def wrap(angle: float) -> float:
    """The same angle in (−π, π]."""
    angle = math.remainder(angle, math.tau)
    return math.pi if angle < -math.pi + 1e-12 else angle + 0.0


class Euler(NamedTuple):
    """In gimbal lock the first and last axes line up. Then `lock` is 1 if only the sum of their angles is
    fixed, or −1 if only the difference is, and the one solution has a zero for the rightmost factor."""

    solutions: tuple[Angles, ...]
    lock: int = 0


def from_euler(order: str, angles: Sequence[float], fixed: bool = False) -> Transform:
    """Turns about the moving axes in this order, such as "zyx"; or about the fixed axes."""
    R = IDENTITY
    for letter, angle in zip(order, angles):
        turn = rotation("xyz".index(letter), angle)
        R = turn @ R if fixed else R @ turn
    return R


def to_euler(R: Transform, order: str, fixed: bool = False) -> Euler:
    if fixed:
        reverse = to_euler(R, order[::-1])
        return Euler(tuple((c, b, a) for a, b, c in reverse.solutions), reverse.lock)
    i, j, last = ("xyz".index(letter) for letter in order)
    k = 3 - i - j
    sign = 1 if j == (i + 1) % 3 else -1
    end = R.column(last)  # the last axis, which the last turn leaves alone
    across = math.hypot(end[j], end[k])
    if last == i:
        first, middle = math.atan2(end[j], -sign * end[k]), math.atan2(across, end[i])
    else:
        first, middle = math.atan2(-sign * end[j], end[k]), math.atan2(sign * end[i], across)
    if across < 1e-10:
        first = math.atan2(sign * R.column(j)[k], R.column(j)[j])
        return Euler(((wrap(first), middle, 0.0),), 1 if end[i] > 0 else -1)
    rest = ((rotation(i, first) @ rotation(j, middle)).inverse() @ R).column((last + 1) % 3)
    third = math.atan2(rest[(last + 2) % 3], rest[(last + 1) % 3])
    other = (wrap(first + math.pi), wrap(-middle if last == i else math.pi - middle), wrap(third + math.pi))
    return Euler(((wrap(first), middle, wrap(third)), other))


def from_quaternion(w: float, x: float, y: float, z: float) -> Transform:
    k = 2 / (w * w + x * x + y * y + z * z)
    return Transform((
        1 - k * (y * y + z * z), k * (x * y - w * z), k * (x * z + w * y), 0.0,
        k * (x * y + w * z), 1 - k * (x * x + z * z), k * (y * z - w * x), 0.0,
        k * (x * z - w * y), k * (y * z + w * x), 1 - k * (x * x + y * y), 0.0,
    ))  # fmt: skip


def _quaternion_products(R: Transform) -> list[list[float]]:
    """For a rotation, four times the products of its quaternion's parts."""
    a, b, c, _, d, e, f, _, g, h, i, _ = R.entries
    return [
        [1 + a + e + i, h - f, c - g, d - b],
        [h - f, 1 + a - e - i, b + d, c + g],
        [c - g, b + d, 1 - a + e - i, f + h],
        [d - b, c + g, f + h, 1 - a - e + i],
    ]


def to_quaternion(R: Transform) -> tuple[float, float, float, float]:
    """(w, x, y, z), with w ≥ 0."""
    products = _quaternion_products(R)
    row = products[max(range(4), key=lambda k: products[k][k])]
    length = math.copysign(math.hypot(*row), row[0] + 0.0)
    return row[0] / length, row[1] / length, row[2] / length, row[3] / length


def from_axis_angle(axis: Vector, angle: float) -> Transform:
    return from_quaternion(math.cos(angle / 2), *scale(unit(axis), math.sin(angle / 2)))


def to_axis_angle(R: Transform) -> tuple[Vector, float]:
    """The angle is in [0, π]. With no turn at all, any axis will do, and it is z."""
    w, x, y, z = to_quaternion(R)
    sine = math.hypot(x, y, z)
    return ((x / sine, y / sine, z / sine) if sine else AXES[2]), 2 * math.atan2(sine, w)


def determinant(R: Transform) -> float:
    return dot(R.column(0), cross(R.column(1), R.column(2)))


def skewness(R: Transform) -> float:
    """The largest entry of RᵀR − I."""
    a, b, c, _, d, e, f, _, g, h, i, _ = R.entries
    return max(
        abs(a * a + d * d + g * g - 1), abs(b * b + e * e + h * h - 1), abs(c * c + f * f + i * i - 1),
        abs(a * b + d * e + g * h), abs(a * c + d * f + g * i), abs(b * c + e * f + h * i),
    )  # fmt: skip


def nearest_rotation(T: Transform) -> Transform:
    """The transform with its 3×3 part replaced by the rotation that differs least from it.

    That rotation's quaternion is the leading eigenvector of the matrix of products (Bar-Itzhack, 2000).
    """
    products = _quaternion_products(T)
    shift = 4 * max(abs(value) for row in products for value in row)  # makes every eigenvalue positive
    shifted = [[value + shift * (i == j) for j, value in enumerate(row)] for i, row in enumerate(products)]
    return from_quaternion(*singular_values(shifted)[0][1]).moved_to(T.position)
