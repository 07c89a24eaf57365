"""Solves one or two equations for one joint, by the rules that a textbook uses."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, S, acos, asin, atan2, cos, pi, sin, sqrt

from kin.symbolic.exact import is_negative_term, size, times, total

Terms = tuple[Expr, Expr, Expr]  # (k, a, b): k + a·cos u + b·sin u, or k + a·u + b·u² for a slide
Namer = Callable[..., Expr]


class Form(NamedTuple):
    """a·cos u + b·sin u = k, or a·u + b·u² = k. The angle u is the joint, or a sum that it is part of."""

    u: Expr
    a: Expr
    b: Expr
    k: Expr


class Solved(NamedTuple):
    rule: str
    values: list[Expr]  # of u, one for each branch
    exists: tuple[Expr, ...] = ()  # a rising sequence, which must hold for a real root
    vanishing: Expr | None = None  # where this is zero, the formula breaks down


def split(expr: Expr, u: Expr, joint: sympy.Symbol, turns: bool) -> Terms:
    """The terms of an expression that is linear in the joint's cosine and sine, or in its value."""
    if joint not in expr.free_symbols:
        return expr, S.Zero, S.Zero
    if expr.is_Add:
        k, a, b = (total(*column) for column in zip(*(split(term, u, joint, turns) for term in expr.args)))
        return k, a, b
    if expr.is_Mul:
        rest, own = expr.as_independent(joint, as_Add=False)
        if not own.is_Mul:
            k, a, b = (times(rest, term) for term in split(own, u, joint, turns))
            return k, a, b
    if not turns and expr == joint:
        return S.Zero, S.One, S.Zero
    if not isinstance(expr, cos | sin):
        raise ArithmeticError(f"{expr} is not linear in {joint}")
    sign = expr.args[0].coeff(joint) * u.coeff(joint)
    shift = expr.args[0] - sign * u
    c, s = (
        (cos(shift), sin(shift))
        if shift == 0 or not shift.is_number
        else (cos(shift, evaluate=False), sin(shift, evaluate=False))
    )
    return (S.Zero, c, -sign * s) if isinstance(expr, cos) else (S.Zero, s, sign * c)


def _flat(expr: Expr) -> Expr:
    """The arm's own products multiplied out, so that like terms meet."""
    return total(*sympy.Add.make_args(sympy.expand(expr, trig=False))) if not expr.has(cos, sin) else expr


def squared(terms: Sequence[Terms], turns: bool, tidy: bool) -> Terms:
    """The sum of the squares. For a turn, the cosine's and the sine's vectors are equally long and at right angles."""
    finish = _flat if tidy else lambda expr: expr

    def dot(i: int, j: int) -> Expr:
        return sympy.Add(*(_positive(row[i]) ** 2 if i == j else row[i] * row[j] for row in terms))

    def doubled(expr: Expr) -> Expr:
        return total(*(2 * term for term in sympy.Add.make_args(finish(expr))))

    if turns:
        return finish(dot(0, 0) + dot(1, 1)), doubled(dot(0, 1)), doubled(dot(0, 2))
    return finish(dot(0, 0)), doubled(dot(0, 1)), sympy.trigsimp(dot(1, 1))


def _is_negative(expr: Expr) -> bool:
    return all(map(is_negative_term, sympy.Add.make_args(expr))) and expr != 0


def _positive(expr: Expr) -> Expr:
    return -expr if _is_negative(expr) else expr


def form(u: Expr, arm: Terms, goal: Terms) -> Form:
    a, b, k = arm[1] - goal[1], arm[2] - goal[2], goal[0] - arm[0]
    return Form(u, -a, -b, -k) if _is_negative(a) + _is_negative(b) > (a != 0 and b != 0) else Form(u, a, b, k)


def _over(top: Expr, bottom: Expr) -> Expr:
    if _is_negative(bottom):
        top, bottom = -top, -bottom
    return top / bottom


def _spreads(top: Expr, bottom: Expr) -> bool:
    """Whether sympy would divide each term on its own."""
    return bool(top.is_Add and bottom.is_Number and abs(bottom) != 1)


def _sign_of(expr: Expr, constants: Mapping[sympy.Symbol, float]) -> int:
    """For the arm's own constants; 0 if it depends on the goal."""
    return int(sympy.sign(expr.xreplace(constants).evalf())) if expr.free_symbols <= set(constants) else 0


def _angle(sine: Expr, cosine: Expr) -> Expr:
    """atan2, or the angle itself where the two are its own sine and cosine."""
    for function in sympy.Tuple(sine, cosine).atoms(sin):
        for angle in (sign * function.args[0] + quarter * pi / 2 for sign in (1, -1) for quarter in (0, 1, -1, 2)):
            if (sin(angle), cos(angle)) == (sine, cosine):
                return angle
    is_round = sine.is_number and cosine.is_number and not atan2(sine, cosine).has(sympy.atan, atan2)
    return atan2(sine, cosine, evaluate=bool(is_round))


def one_angle(first: Form, second: Form, constants: Mapping[sympy.Symbol, float], name: Namer) -> Solved:
    if first.a == 0 or second.b == 0:
        first, second = second, first
    (_, a1, b1, k1), (_, a2, b2, k2) = first, second
    if b1 == 0 and a2 == 0:
        rule = "One equation gives the cosine and the other the sine, and atan2 of the pair gives one angle."
        k1, k2, shared = name(k1), name(k2), _positive(a1)
        if _positive(b2) == shared and (sign := _sign_of(shared, constants)):
            return Solved(
                rule, [_angle(k2 * (sign if b2 == shared else -sign), k1 * (sign if a1 == shared else -sign))]
            )
        vanishing = next((factor for factor in (shared, b2) if not _sign_of(factor, constants)), None)
        a1, b2 = (
            name(shared) * (1 if factor == shared else -1) if _positive(factor) == shared else name(factor)
            for factor in (a1, b2)
        )
        return Solved(rule, [_angle(_over(k2, b2), _over(k1, a1))], vanishing=vanishing)
    for (a, b, X), (c, d, Y) in (((a1, b1, k1), (a2, b2, k2)), ((a2, b2, k2), (a1, b1, k1))):
        for sign in (1, -1):
            if (sympy.expand(sign * c + b), sympy.expand(sign * d - a)) == (0, 0):
                # a·cos − e·sin = X and e·cos + a·sin = Y turn the vector (a, e) into (X, Y).
                (a, e), (X, Y), back = (a, -b), (X, sign * Y), 1
                if size(e) > size(a):  # the longer part, l₁ + l₂c₂, is the one along the link
                    a, e, X, Y, back = e, a, Y, X, -back
                if _is_negative(a):
                    a, e, X, Y = -a, -e, -X, -Y
                if _is_negative(e) or (_is_negative(Y) and not _is_negative(-e)):
                    e, Y, back = -e, -Y, -back
                a, e, X, Y = map(name, (a, e, X, Y))
                rule = (
                    "The two equations say that one known vector is turned into another, "
                    "so the angle is the difference of their directions."
                )
                length = None if _sign_of(a**2 + e**2, constants) else a**2 + e**2
                return Solved(rule, [back * (_angle(Y, X) - _angle(e, a))], vanishing=length)
    a1, b1, k1, a2, b2, k2 = map(name, (a1, b1, k1, a2, b2, k2))
    determinant = a1 * b2 - a2 * b1
    sign = _sign_of(determinant, constants)
    divisor = sign or name(determinant)
    value = _angle(_over(a1 * k2 - a2 * k1, S(divisor)), _over(k1 * b2 - k2 * b1, S(divisor)))
    rule = "The two equations are linear in the cosine and the sine. Solve for both, and take atan2 of the pair."
    return Solved(rule, [value], vanishing=None if sign else determinant)


def two_angles(equation: Form, constants: Mapping[sympy.Symbol, float], name: Namer) -> Solved:
    _, a, b, k = equation
    if a == 0 or b == 0:
        divisor = a + b
        ratio = name(_over(name(k, 1) if _spreads(k, divisor) else k, divisor), 5)
        values = (
            [acos(ratio, evaluate=False), -acos(ratio, evaluate=False)]
            if b == 0
            else [asin(ratio, evaluate=False), pi - asin(ratio, evaluate=False)]
        )
        rule = f"This gives the {'cosine' if b == 0 else 'sine'} alone, and two angles have it."
        return Solved(rule, values, (-S.One, ratio, S.One), None if _sign_of(divisor, constants) else divisor)
    shared = sympy.Mul(
        *(
            f
            for f in sympy.Mul.make_args(_positive(a))
            if f in sympy.Mul.make_args(_positive(b)) and _sign_of(f, constants)
        )
    )
    a, b, k = name(a / shared), name(b / shared), name(k, 5) / shared
    square = _positive(a) ** 2 + _positive(b) ** 2
    vanishing = None if _sign_of(square, constants) else square
    if k == 0:
        sine, cosine = (-a, b) if _is_negative(a) or not _is_negative(b) else (a, -b)
        rule = "This gives the tangent, so there are two angles, half a turn apart."
        return Solved(rule, [_angle(sine, cosine), _angle(-sine, -cosine)], vanishing=vanishing)
    middle, half = (
        _angle(b, a),
        acos(
            k
            / (
                name(sqrt(square, evaluate=False), -1)
                if square.is_Number and not sqrt(square).is_Rational
                else sqrt(square)
            ),
            evaluate=False,
        ),
    )
    rule = (
        "This is a·cos + b·sin = c. Its left side is √(a² + b²) times the cosine of "
        "the angle less atan2(b, a), which gives two angles."
    )
    return Solved(rule, [middle + half, middle - half], (_positive(k) ** 2, square), vanishing)


def slide(equation: Form, constants: Mapping[sympy.Symbol, float], name: Namer) -> Solved:
    _, a, b, k = equation
    if b == 0:
        value = sympy.expand_mul(_over(k, a), deep=False) if a in (1, -1) else _over(k, a)
        return Solved("The equation is linear in the slide.", [value], vanishing=None if _sign_of(a, constants) else a)
    middle = _flat(-a / (2 * b))
    square = name(k / b + (_flat(middle**2) if not middle.has(cos, sin) else middle**2), 8)
    rule = "The equation is a quadratic in the slide, with two roots."
    return Solved(
        rule, [middle + sqrt(square), middle - sqrt(square)], (S.Zero, square), None if _sign_of(b, constants) else b
    )
