"""Equations in one or two joints, solved in closed form.

A form (k, a, b) stands for k + a·cos q + b·sin q where the joint turns, and for k + a·q + b·q² where it slides.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from kin.geometry.linear import roots
from kin.inverse.tolerances import NEARLY, TANGENT, VANISHING

Form = tuple[float, float, float]

_ANGLE_SAMPLES = [math.tau * k / 12 for k in range(-5, 7)]
_LENGTH_SAMPLES = [k / 2 for k in range(-3, 4)]


class Record:
    """What happened on the way to the candidates. An equation that misses by up to `slack` gives its nearest value."""

    __slots__ = ("delicate", "sampled", "slack")

    def __init__(self, slack: float = NEARLY) -> None:
        self.slack = slack
        self.delicate = False  # roots may repeat, or lie on a family
        self.sampled = False  # some joint was left open, and only samples of it were followed

    def any_value(self, turns: bool) -> list[float]:
        self.delicate = self.sampled = True
        self.slack = math.inf  # the range that works may lie between two samples
        return _ANGLE_SAMPLES if turns else _LENGTH_SAMPLES


def value_of(form: Form, turns: bool, q: float) -> float:
    k, a, b = form
    return k + a * math.cos(q) + b * math.sin(q) if turns else k + q * (a + b * q)


def zeros(k: float, a: float, b: float, turns: bool, record: Record) -> Sequence[float]:
    """Where a form is zero."""
    size = math.hypot(a, b)
    if size < VANISHING:
        if abs(k) > size + record.slack:
            return ()
        return [*record.any_value(turns), *(zeros(k / size, a / size, b / size, turns, record) if size > 1e-12 else ())]
    if turns:
        middle, room = math.atan2(-b, -a) if k > 0 else math.atan2(b, a), size - abs(k)
        if room > TANGENT:
            half = math.atan2(math.sqrt(room * (size + abs(k))), abs(k))
            record.delicate = record.delicate or half < 1e-3
            return middle + half, middle - half
    elif abs(b) < 1e-12 * size:
        return (-k / a,)
    else:
        middle = -a / (2 * b)
        room = abs(b) * middle * middle - math.copysign(1, b) * k
        if room > TANGENT:
            far = middle + math.copysign(math.sqrt(room / abs(b)), middle)
            record.delicate = record.delicate or room < 1e-6
            return far, k / (b * far)
    if room < -record.slack:
        return ()
    record.delicate = True
    return (middle,)


def turns_between(ux: float, uy: float, vx: float, vy: float, record: Record) -> Sequence[float]:
    """The turn about z that takes u toward v; any turn, if both lie on the axis."""
    sine, cosine = ux * vy - uy * vx, ux * vx + uy * vy
    if abs(sine) + abs(cosine) < VANISHING * VANISHING:
        return [*record.any_value(True), math.atan2(sine, cosine)]
    return (math.atan2(sine, cosine),)


def pairs(
    f: Sequence[Form], x_turns: bool, g: Sequence[Form], y_turns: bool, record: Record
) -> list[tuple[float, float]]:
    """All (x, y) with f[0](x) = g[0](y) and f[1](x) = g[1](y)."""
    (k0, a0, b0), (k1, a1, b1) = f
    (m0, c0, d0), (m1, c1, d1) = g
    f_size, g_size = math.hypot(a0, b0, a1, b1), math.hypot(c0, d0, c1, d1)
    determinant = a0 * b1 - a1 * b0
    # About the smaller singular value of each side's coefficients.
    f_thin, g_thin = abs(determinant) / (f_size or 1), abs(c0 * d1 - c1 * d0) / (g_size or 1)
    # Let f be a side of rank one if there is one, and otherwise the side that is safer to invert.
    if (f_thin >= 1e-11 or f_size < VANISHING <= g_size) if g_thin < 1e-11 else g_thin > f_thin >= 1e-11:
        return [(x, y) for y, x in pairs(g, y_turns, f, x_turns, record)]
    # One blend of the equations holds most of x, and the blend at right angles to it the least.
    u, v = (a0, a1) if math.hypot(a0, a1) > math.hypot(b0, b1) else (b0, b1)
    if f_size < 1e-11:
        u, v = (-c1, c0) if math.hypot(c0, c1) > math.hypot(d0, d1) else (-d1, d0)
    length = math.hypot(u, v)
    u, v = (u / length, v / length) if length else (1.0, 0.0)
    if f_thin < 1e-11:
        ys = zeros(u * (m1 - k1) - v * (m0 - k0), u * c1 - v * c0, u * d1 - v * d0, y_turns, record)
    else:
        first = (b1 * (m0 - k0) - b0 * (m1 - k1), b1 * c0 - b0 * c1, b1 * d0 - b0 * d1)
        second = (a0 * (m1 - k1) - a1 * (m0 - k0), a0 * c1 - a1 * c0, a0 * d1 - a1 * d0)
        ys = _on_conic(first, second, determinant, x_turns, y_turns, record)
        if f_thin > 1e-3:
            found = [
                (value_of(first, y_turns, y) / determinant, value_of(second, y_turns, y) / determinant, y) for y in ys
            ]
            return [(math.atan2(s, c) if x_turns else c, y) for c, s, y in found]
        record.delicate = True
    rest = (u * (m0 - k0) + v * (m1 - k1), u * c0 + v * c1, u * d0 + v * d1)
    a, b = u * a0 + v * a1, u * b0 + v * b1
    return [(x, y) for y in ys for x in zeros(-value_of(rest, y_turns, y), a, b, x_turns, record)]


def _on_conic(first: Form, second: Form, scale: float, x_turns: bool, y_turns: bool, record: Record) -> Sequence[float]:
    """The y for which the two forms, over `scale`, are (cos x, sin x) or (x, x²): the roots of a quartic."""

    def miss(y: float) -> float:
        c, s = value_of(first, y_turns, y), value_of(second, y_turns, y)
        return c * c + s * s - scale * scale if x_turns else c * c - s * scale

    worst = max(_ANGLE_SAMPLES, key=lambda y: abs(miss(y)))
    if abs(miss(worst)) < 1e-3 * VANISHING * (scale * scale + sum(value * value for value in (*first, *second))):
        return record.any_value(y_turns)
    # The half-angle substitution loses one angle, so that angle is put where there is certainly no root.
    turn = worst - math.pi

    def polynomial(k: float, a: float, b: float) -> Form:
        if not y_turns:
            return k, a, b
        a, b = a * math.cos(turn) + b * math.sin(turn), b * math.cos(turn) - a * math.sin(turn)
        return k + a, 2 * b, k - a

    c, s, one = polynomial(*first), polynomial(*second), polynomial(scale, 0, 0)
    products = ((c, c, 1), (s, s, 1), (one, one, -1)) if x_turns else ((c, c, 1), (s, one, -1))
    quartic = [
        sum(sign * p[i] * q[n - i] for p, q, sign in products for i in range(3) if 0 <= n - i < 3) for n in range(5)
    ]
    found = roots(quartic)
    if any(abs(one - other) < 1e-2 for i, one in enumerate(found) for other in found[:i]):
        record.delicate = True
    near = [t.real for t in found if 0 <= t.imag <= 3 * math.sqrt(record.slack) * (1 + abs(t) ** 2)]
    return [turn + 2 * math.atan(t) for t in near] if y_turns else near
