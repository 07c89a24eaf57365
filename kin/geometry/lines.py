"""Joint axes as lines in space."""

from __future__ import annotations

from typing import NamedTuple

from kin.geometry.transform import Transform
from kin.geometry.vectors import AXES, ORIGIN, Vector, along, cross, dot, norm, sub, unit


class Axis(NamedTuple):
    """A joint's line; the joint's value grows with a right-handed turn about, or a shift along, `direction`."""

    turns: bool
    point: Vector
    direction: Vector

    def moved(self, T: Transform) -> Axis:
        return Axis(self.turns, T.apply(self.point), T.rotate(self.direction))

    def foot(self, point: Vector) -> Vector:
        """The point of the line that is nearest to another."""
        return along(self.point, self.direction, dot(sub(point, self.point), self.direction))

    def distance(self, point: Vector) -> float:
        return norm(cross(sub(point, self.point), self.direction))

    def sine(self, other: Axis) -> float:
        """Of the angle between the lines."""
        return norm(cross(self.direction, other.direction))

    def nearest(self, other: Axis) -> Vector:
        """Where the common normal leaves this line. The lines must not be parallel."""
        normal = cross(self.direction, other.direction)
        return along(
            self.point,
            self.direction,
            dot(cross(sub(other.point, self.point), other.direction), normal) / dot(normal, normal),
        )

    def frame(self) -> Transform:
        """A frame whose z axis is this line."""
        x = across(self.direction)
        return Transform.from_columns(x, cross(self.direction, x), self.direction, self.point)

    def twist(self, at: Vector = ORIGIN) -> tuple[float, ...]:
        """The velocity of a point and the angular velocity, for a unit joint speed."""
        return (
            (*cross(self.direction, sub(at, self.point)), *self.direction) if self.turns else (*self.direction, *ORIGIN)
        )


def across(direction: Vector) -> Vector:
    """A unit vector at right angles to a direction: the part across it of the coordinate axis that is least along it."""
    axis = min(AXES, key=lambda axis: abs(dot(axis, direction)))
    return unit(cross(cross(direction, axis), direction))
