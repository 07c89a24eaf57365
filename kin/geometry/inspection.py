"""Questions about one matrix: is it a rotation, and is it one DH row?"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from kin.geometry import rotations
from kin.geometry.transform import Transform
from kin.geometry.vectors import dot, norm

ROUNDED = 0.03  # RᵀR of a rotation typed to two decimals is this close to I


class RotationCheck(NamedTuple):
    verdict: str  # "rotation", "rounded", "reflection", "scaled" or "sheared"
    message: str
    gram: list[list[float]]  # RᵀR
    determinant: float
    nearest: Transform

    @property
    def passes(self) -> bool:
        """Whether it is a rotation, at least but for rounding."""
        return self.verdict in ("rotation", "rounded")


def check_rotation(R: Transform) -> RotationCheck:
    columns = [R.column(k) for k in range(3)]
    gram = [[dot(u, v) for v in columns] for u in columns]
    off, determinant = rotations.skewness(R), rotations.determinant(R)
    angle, i, j = max(
        (abs(gram[i][j]) / (norm(columns[i]) * norm(columns[j]) or 1), i, j) for i in range(3) for j in range(i + 1, 3)
    )
    # Rounding to k decimals moves RᵀR by 2·10⁻ᵏ at most, so 1.001·I is a scale and not a rounded rotation.
    nearest = rotations.nearest_rotation(R)
    turn = [value for column in columns for value in column]
    decimals = next((k for k in range(2, 9) if all(abs(v - round(v, k)) < 1e-13 for v in turn)), 6)
    if off < ROUNDED and determinant < 0:
        verdict, message = (
            "reflection",
            "No: RᵀR = I, but the determinant is −1. It is a reflection, which makes a right hand a left one.",
        )
    elif off < 1e-12:
        verdict, message = "rotation", "Yes: RᵀR = I and the determinant is 1."
    elif off <= 1.8 * 10.0**-decimals:
        verdict, message = "rounded", f"Yes, but for rounding: RᵀR differs from I by {off:.1g} at most."
    elif angle < max(1e-9, 1.8 * 10.0**-decimals):
        lengths = ", ".join(f"{norm(column):.5g}" for column in columns)
        verdict, message = (
            "scaled",
            f"No: its columns are at right angles, but their lengths are {lengths}, not 1. It scales.",
        )
    else:
        verdict, message = (
            "sheared",
            f"No: columns {i + 1} and {j + 1} are not at right angles; their dot product is {gram[i][j]:.4g}.",
        )
    if determinant < 0 and verdict != "reflection":
        message += " It also reflects, since its determinant is negative."
    return RotationCheck(verdict, message, gram, determinant, nearest)


class RowCheck(NamedTuple):
    """`parameters` has a, alpha, d and theta; or it is None, and `message` gives the condition that fails."""

    parameters: dict[str, float] | None
    message: str


# For each convention: the entry that must be zero, what else must be, and what each means.
ROW_CONDITIONS = {
    "standard": (
        ("r₃₁", "the new x axis is not at right angles to the old z axis"),
        ("x·r₂₁ − y·r₁₁", "the new x axis does not meet the old z axis"),
    ),
    "modified": (
        ("r₁₃", "the new z axis is not at right angles to the old x axis"),
        ("y·r₃₃ − z·r₂₃", "the new z axis does not meet the old x axis"),
    ),
}


def row_parts(T: Any, convention: str) -> tuple[Any, ...]:
    """The two values that must be zero; the sine and cosine of θ and of α; and a and d. For numbers or symbols."""
    x, y, z = T[0, 3], T[1, 3], T[2, 3]
    if convention == "standard":
        return (
            (T[2, 0], x * T[1, 0] - y * T[0, 0]),
            (T[1, 0], T[0, 0]),
            (T[2, 1], T[2, 2]),
            x * T[0, 0] + y * T[1, 0],
            z,
        )
    return (T[0, 2], y * T[2, 2] - z * T[1, 2]), (-T[0, 1], T[0, 0]), (-T[1, 2], T[2, 2]), x, y * T[1, 2] + z * T[2, 2]


def check_row(T: Transform, convention: str) -> RowCheck:
    if not check_rotation(T).passes:
        return RowCheck(None, "No: its 3×3 part is not a rotation.")
    tolerance = 1e-9 + 5 * rotations.skewness(T)
    zeros, theta, alpha, a, d = row_parts(T, convention)
    for value, (name, meaning), size in zip(zeros, ROW_CONDITIONS[convention], (1, max(norm(T.position), tolerance))):
        if abs(value) > tolerance * size:
            return RowCheck(None, f"No: {name} is {value:.4g}, not 0, so {meaning}.")
    return RowCheck(
        {"a": a, "alpha": math.atan2(*alpha), "d": d, "theta": math.atan2(*theta)},
        "Yes: the new axis meets the old one at right angles.",
    )
