"""Other ways to write a rotation: Euler and fixed angles, axis and angle, quaternion."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from kin.geometry.transform import IDENTITY, Transform, rotation

Angles = tuple[float, float, float]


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
