"""A general loop of six joints, by elimination (Raghavan and Roth, in the 16×16 form of Kohli and Osvatic).

Cut the loop at joints 2 and 5, which must turn. Seen from joint 2, the axis of joint 5 is reached one way through
joints 3 and 4, and the other way through joints 1 and 0. Fourteen quantities of that line are linear in the
products of those joints' terms. Six do not change with joint 2; the other eight are linear in the tangent of half
its angle. Multiplying all by joint 3's variable makes the system square, and the tangents are its eigenvalues.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

from kin.geometry import linear
from kin.geometry.linear import Row, inner
from kin.geometry.transform import IDENTITY, Transform, Z, rotation
from kin.inverse.loops import Loop, Values, by_orientation, closing_gap, closing_turn, joined
from kin.inverse.subproblems import Record

Cut = tuple[int, bool]  # the joint that comes first, and whether the loop is walked backward

_OFFSET = 0.7391  # of joint 2, so that the angle that its tangent loses is no round one
_ANY = [math.sin(3.0 * k * k + 1) for k in range(16)]


class Roots(NamedTuple):
    """`clear` says that the eigenproblem was well posed, and that each root is plainly real or plainly not."""

    candidates: list[Values]
    clear: bool


def cuts(loop: Loop) -> list[Cut]:
    found = []
    for backward in (False, True):
        step = -1 if backward else 1
        found += [
            (first, backward)
            for first in range(6)
            if loop[(first + 2 * step) % 6][0] and loop[(first + 5 * step) % 6][0]
        ]
    return found


def eliminate(loop: Loop, cut: Cut, nearly_real: float = 1e-3) -> Roots:
    first, backward = cut
    order = [(first + (-k if backward else k)) % 6 for k in range(6)]
    links = [(loop[i][0], loop[i - 1][1].inverse() if backward else loop[i][1]) for i in order]
    try:
        candidates, clear = _roots(links, nearly_real)
    except ArithmeticError:
        return Roots([], False)
    sign = -1 if backward else 1
    return Roots([tuple(sign * q[order.index(i)] for i in range(6)) for q in candidates], clear)


def _quantities(T: Transform) -> Row:
    """Of T's z axis, with direction l through its origin p: six that a turn about z keeps, then four (x, y) pairs."""
    _, _, u, x, _, _, v, y, _, _, w, z = T.entries
    pp, pl = x * x + y * y + z * z, x * u + y * v + z * w
    return [
        z, w, x * v - y * u, pp * w - 2 * pl * z, pp, pl,
        x, y, u, v, y * w - z * v, z * u - x * w, pp * u - 2 * pl * x, pp * v - 2 * pl * y,
    ]  # fmt: skip


def _fit(samples: Sequence[Row], turns: bool, half_angle: bool) -> list[Row]:
    """From the values at `_at`, the coefficients of (1, d, d²), of (1, cos, sin), or of (1, t, t²)/(1 + t²)."""
    zero, plus, minus = samples
    mean = [(a + b) / 2 for a, b in zip(plus, minus)]
    odd = [(a - b) / 2 for a, b in zip(plus, minus)]
    even = [a - b for a, b in zip(zero, mean)]
    if not turns:
        return [zero, odd, [-a for a in even]]
    return [zero, [2 * a for a in odd], [a - b for a, b in zip(mean, even)]] if half_angle else [mean, even, odd]


def _at(turns: bool) -> Values:
    return (0.0, math.pi / 2, -math.pi / 2) if turns else (0.0, 1.0, -1.0)


def _side(A: Transform, outer: bool, B: Transform, inner_turns: bool, C: Transform, half_angle: bool) -> list[Values]:
    """For each quantity of A Z B Z C, its nine coefficients; the outer joint's term changes slowest."""
    heads = [A @ joined(outer, q, B) for q in _at(outer)]
    tails = [joined(inner_turns, q, C) for q in _at(inner_turns)]
    by_outer = [
        [x for row in _fit([_quantities(head @ tail) for tail in tails], inner_turns, half_angle) for x in row]
        for head in heads
    ]
    flat = [x for row in _fit(by_outer, outer, half_angle) for x in row]
    return [tuple(flat[quantity::14]) for quantity in range(14)]


def _twice(row: Row) -> tuple[Row, Row]:
    """An equation in 9 + 8 terms, and the same times joint 3's variable, both in 12 + 8 + 8 terms."""
    return [*row[:9], 0.0, 0.0, 0.0, *row[9:], *[0.0] * 8], [0.0, 0.0, 0.0, *row[:9], *[0.0] * 8, *row[9:]]


def _roots(links: Loop, nearly_real: float) -> tuple[list[Values], bool]:
    (turns0, A0), (turns1, A1), (_, A2), (turns3, A3), (turns4, A4), (_, A5) = links
    near = _side(rotation(Z, _OFFSET) @ A2, turns3, A3, turns4, A4, True)
    far = _side(A1.inverse(), turns1, A0.inverse(), turns0, A5.inverse(), False)
    one = [a * b for a in (1.0, 0.0, float(turns3)) for b in (1.0, 0.0, float(turns4))]
    minus = [[v[0] * unit - a for unit, a in zip(one, u)] + list(v[1:]) for u, v in zip(near, far)]
    plus = [[v[0] * unit + a for unit, a in zip(one, u)] + list(v[1:]) for u, v in zip(near, far)]
    bound, pivot = linear.reduce_rows([row for equation in minus[:6] for row in _twice(_scaled(equation))])
    if pivot < 1e-13:
        return [], False
    free = [column for column in range(28) if column not in bound]
    by_free = [[row[column] for row in bound.values()] for column in free]

    def reduce(row: Row) -> Row:
        shares = [row[column] for column in bound]
        return [row[column] - inner(shares, weights) for column, weights in zip(free, by_free)]

    def reduced(equation: Row) -> list[Row]:
        return list(map(reduce, _twice(equation)))

    # v = Rz(q) u is v − u = t J (v + u), where t = tan(q/2) and J is a quarter turn. So A w = t B w.
    A: list[Row] = []
    B: list[Row] = []
    for x in (6, 8, 10, 12):
        A += reduced(minus[x]) + reduced(minus[x + 1])
        B += reduced([-a for a in plus[x + 1]]) + reduced(plus[x])
    sizes = [math.hypot(*a, *b) or 1 for a, b in zip(A, B)]
    A, B = ([[x / size for x in row] for row, size in zip(M, sizes)] for M in (A, B))
    if sum(not turns for turns, _ in links) == 2:
        units = reduced([*one, *[0.0] * 8])
        return _with_two_slides(links, A, B, units, nearly_real, pivot > 1e-8)
    M, condition = linear.solve_many(B, A)
    if condition < 1e-14:
        return [], False
    tangents = linear.eigenvalues(M)
    real = [t for t in tangents if abs(t.imag) <= nearly_real * (1 + abs(t) ** 2)]
    angles = sorted(2 * math.atan(t.real) for t in real)
    apart = all(b - a > 1e-6 for a, b in zip(angles, angles[1:]))
    candidates = []
    for t in {t.real for t in real}:
        values = linear.solve([[a - t * b for a, b in zip(*rows)] for rows in zip(A, B)], _ANY)
        terms = [0.0] * 28
        for column, value in zip(free, values):
            terms[column] = value
        terms = [-inner(bound[column], terms) if column in bound else term for column, term in enumerate(terms)]
        candidates.append(_joints(links, terms, one, 2 * math.atan(t) + _OFFSET))
    return candidates, apart and min(pivot, condition) > 1e-8


def _with_two_slides(
    links: Loop, A: list[Row], B: list[Row], units: list[Row], nearly_real: float, clear: bool
) -> tuple[list[Values], bool]:
    """Two slides have solutions at infinity for every t, which make A − tB singular.

    Projecting it to its usual rank keeps each t at which the rank drops further, and adds false ones (Hochstenbach,
    Mehl and Plestenjak, 2023). A finite solution does lower the rank if the constant terms, `units`, are zero on
    every usual null vector. One angle then gives the other three through the orientation, and so the slides.
    """
    usual = [[a - 0.37 * b for a, b in zip(*rows)] for rows in zip(A, B)]
    size = linear.rank(usual, 1e-10)
    clear = clear and linear.rank(usual, 1e-7) == size == linear.rank(usual + units, 1e-10)
    rng = random.Random(5)
    left, right = ([[rng.gauss(0, 1) for _ in range(16)] for _ in range(size)] for _ in range(2))
    A, B = (
        [[inner(u, column) for column in columns] for u in left]
        for columns in ([[inner(row, v) for row in M] for v in right] for M in (A, B))
    )
    M, condition = linear.solve_many(B, A)
    candidates = []
    for t in linear.eigenvalues(M):
        if abs(t.imag) <= max(nearly_real, 0.01) * (1 + abs(t) ** 2):
            record = Record(0.01)
            found = by_orientation(links, record, {2: 2 * math.atan(t.real) + _OFFSET})
            for values in found:
                gap = closing_gap(links, values) / (
                    1 + max(abs(q) * (not turns) for q, (turns, _) in zip(values, links))
                )
                clear = clear and (gap > 1e-3 or (gap < 1e-6 and not record.delicate))
                candidates += [values] * (gap < nearly_real)
    return candidates, clear and condition > 1e-8


def _scaled(row: Row) -> Row:
    size = max(math.hypot(*row), 1e-3)
    return [value / size for value in row]


def _ratio(lower: Sequence[float], higher: Sequence[float], turns: bool) -> float:
    """The joint value whose variable takes each lower term to the higher one."""
    if turns:
        return math.atan2(2 * inner(lower, higher), inner(lower, lower) - inner(higher, higher))
    return inner(lower, higher) / (inner(lower, lower) or 1e-30)


def _joints(links: Loop, terms: Row, one: Row, q2: float) -> Values:
    q3 = _ratio(terms[:9], terms[3:12], links[3][0])
    q4 = _ratio(terms[0:12:3] + terms[1:12:3], terms[1:12:3] + terms[2:12:3], links[4][0])
    units = inner(one, terms[:9]), inner(one, terms[3:12])
    unit, products = (units[0], terms[12:20]) if abs(units[0]) > abs(units[1]) else (units[1], terms[20:])
    q0, q1 = (
        -math.atan2(s * unit, c * unit) if turns else -c / (unit or 1e-30)
        for turns, c, s in ((links[0][0], products[0], products[1]), (links[1][0], products[2], products[5]))
    )
    T = IDENTITY
    for (turns, after), q in zip(links, (q0, q1, q2, q3, q4)):
        T = T @ joined(turns, q, after)
    return q0, q1, q2, q3, q4, closing_turn(T, links[5][1])
