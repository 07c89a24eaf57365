"""What the tool is asked to do, and how exactly the numbers say it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from kin.errors import KinError
from kin.geometry import rotations
from kin.geometry.checks import as_transform, numbers
from kin.geometry.inspection import ROUNDED
from kin.geometry.transform import Transform, Z, rotation

Coordinates = tuple[float | None, float | None, float | None]

# Where the orientation is open, the solver aims at one that no arm singles out.
_ANY_ORIENTATION = rotations.from_euler("zyx", (0.83, 0.41, 1.27))


class Goal(NamedTuple):
    """Some of x, y and z, with an orientation, a heading or neither. A heading is the tool's x axis seen from above."""

    position: Coordinates = (None, None, None)
    orientation: Transform | None = None
    heading: float | None = None
    moved: float = 0.0  # the largest change to an entry that made the orientation a true rotation

    @property
    def kind(self) -> tuple[bool, bool, bool, str]:
        x, y, z = self.position
        turn = "heading" if self.heading is not None else "" if self.orientation is None else "orientation"
        return x is not None, y is not None, z is not None, turn

    @property
    def conditions(self) -> int:
        *coordinates, turn = self.kind
        return sum(coordinates) + {"": 0, "heading": 1, "orientation": 3}[turn]

    def pose(self) -> Transform:
        """One pose that meets the goal."""
        R = self.orientation or (_ANY_ORIENTATION if self.heading is None else rotation(Z, self.heading))
        x, y, z = self.position
        return R.moved_to((x or 0.0, y or 0.0, z or 0.0))

    def length_rounding(self, size: float) -> float:
        """How far each coordinate may be from the one meant. A short number such as 0.5 is not taken for a rough one."""
        given = [value for value in self.position if value is not None]
        return max(min(_half_unit(given), max(5e-4, 1e-3 * size)), min(3 * self.moved, 1e-6) * size)

    def angle_rounding(self) -> float:
        if self.heading is not None:
            return min(max(_half_unit([self.heading]), math.radians(_half_unit([math.degrees(self.heading)]))), 1e-3)
        if self.orientation is None:
            return 0.0
        # A rotation that is exact may still have been made from rounded angles.
        angles = rotations.to_euler(self.orientation, "xyz", fixed=True).solutions[0]
        typed = max(_half_unit(angles), math.radians(_half_unit([math.degrees(angle) for angle in angles])))
        return max(min(typed, 5e-4), 5 * 10 ** math.ceil(math.log10(self.moved / 8)) if self.moved else 0)


def _half_unit(values: Sequence[float]) -> float:
    """Half a unit in the last decimal place that any of the values has."""
    for decimals in range(10):
        if all(abs(value - round(value, decimals)) <= 1e-13 * max(1, abs(value)) for value in values):
            return 0.5 * 10.0**-decimals
    return 0.0


def true_rotation(R: Transform) -> tuple[Transform, float]:
    """A matrix that is a rotation but for its rounding, made one; and the largest change to an entry."""
    off = rotations.skewness(R)
    if off > ROUNDED:
        raise KinError(f"The goal's 3×3 part is not a rotation: RᵀR differs from I by {off:.3g}. Check its entries.")
    if rotations.determinant(R) < 0:
        raise KinError("The goal's 3×3 part is a reflection, not a rotation: its determinant is −1. Check the signs.")
    if off < 1e-13:
        return R, 0.0
    nearest = rotations.nearest_rotation(R)
    return nearest, max(abs(a - b) for a, b in zip(nearest.entries, R.entries))


def make_goal(pose: Any, position: Coordinates, heading: float | None, orientation: Any) -> Goal:
    """Checks what a caller hands over."""
    if pose is not None:
        if heading is not None or orientation is not None or position != (None, None, None):
            raise KinError("Give either a pose, or some of x, y, z, heading and orientation; not both.")
        T = as_transform(pose, "The goal pose", 4)
        R, moved = true_rotation(T)
        return Goal(T.position, R, None, moved)
    if heading is not None and orientation is not None:
        raise KinError("Give a heading or an orientation, not both.")
    x, y, z, heading = (
        None if value is None else numbers([value], [name], "goal")[0]
        for name, value in zip(("x", "y", "z", "heading"), (*position, heading))
    )
    if orientation is not None:
        R, moved = true_rotation(as_transform(orientation, "The orientation", 3))
        return Goal((x, y, z), R, None, moved)
    if (x, y, z, heading) == (None,) * 4:
        raise KinError("There is no goal. Give a pose, or some of x, y, z, heading and orientation.")
    return Goal((x, y, z), None, heading)
