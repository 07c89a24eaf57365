"""The shapes of a scene. Each is a plain tuple, (kind, colour, …), so that it goes into JSON as it is."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from kin.geometry.transform import IDENTITY, Transform, rotation
from kin.geometry.vectors import AXES, Vector, along

Shape = tuple[Any, ...]

# Mid-tones, which stand out on a light and on a dark ground.
LINK, JOINT, SLIDE, BASE, TOOL = "#b7c0ce", "#eaa640", "#39b0b5", "#7b8798", "#566174"
MARK, GHOST, GOAL = "#a451e0", "#8fa3c7", "#d6408f"
AXIS_COLOURS = ("#e5484d", "#2f9e57", "#3e7bfa")
INK = ""  # of labels: the page's text colour


def rod(colour: str, start: Vector, end: Vector, radius: float) -> Shape:
    return ("rod", colour, start, end, radius)


def box(colour: str, start: Vector, end: Vector, half_width: float, side: Vector) -> Shape:
    return ("box", colour, start, end, half_width, side)


def ball(colour: str, centre: Vector, radius: float) -> Shape:
    return ("ball", colour, centre, radius)


def arrow(colour: str, start: Vector, end: Vector, radius: float) -> Shape:
    """Arrows and wedges are drawn over the solids."""
    return ("arrow", colour, start, end, radius)


def wedge(colour: str, points: Sequence[Vector]) -> Shape:
    """A fan from the first point through the others."""
    return ("wedge", colour, points)


def line(colour: str, points: Sequence[Vector]) -> Shape:
    return ("line", colour, points)


def circle(colour: str, centre: Vector, radius: float) -> Shape:
    """Level with the floor."""
    return line(colour, arc(IDENTITY.moved_to(centre), 2, math.tau, radius, 72))


def tube(colour: str, points: Sequence[Vector], radius: float) -> Shape:
    """A see-through arm."""
    return ("tube", colour, points, radius)


def dots(colour: str, points: Sequence[Vector]) -> Shape:
    return ("dots", colour, points)


def ellipsoid(colour: str, centre: Vector, half_axes: Sequence[Vector]) -> Shape:
    return ("ellipsoid", colour, centre, half_axes)


def label(colour: str, at: Vector, text: str, strong: bool = False) -> Shape:
    return ("label", colour, at, text, strong)


def arc(T: Transform, axis: int, angle: float, radius: float, steps: int = 32) -> list[Vector]:
    """Points round one axis of a frame, from the next axis on through the angle."""
    start = (axis + 1) % 3
    return [
        along(T.position, T.rotate(rotation(axis, angle * i / steps).column(start)), radius) for i in range(steps + 1)
    ]


def frame(T: Transform, length: float, index: str | None = None) -> list[Shape]:
    """A frame's three arrows; with an index, each is lettered too."""
    shapes = []
    for axis, colour in enumerate(AXIS_COLOURS):
        shapes.append(arrow(colour, T.position, along(T.position, T.column(axis), length), length / 55))
        if index is not None:
            shapes.append(label(colour, along(T.position, T.column(axis), 1.2 * length), "xyz"[axis] + index))
    return shapes


def grid_step(size: float) -> float:
    """A round spacing that gives about ten squares to this length."""
    power = 10.0 ** math.floor(math.log10(size / 10))
    return next(power * k for k in (1, 2, 5, 10) if power * k >= size / 14)


def extent(kind: str, data: Sequence[Any]) -> Sequence[Vector]:
    """The points that a view of a shape must hold."""
    if kind in ("line", "wedge", "tube"):
        return list(data[0])
    if kind in ("label", "ellipsoid"):
        return [data[0]]
    *centres, radius = data[:2] if kind == "ball" else data[:3]
    return [along(centre, axis, side) for centre in centres for axis in AXES for side in (-radius, radius)]
