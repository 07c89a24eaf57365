"""Frame assignment: from joint axes to frames and a table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial

from kin import frames, gallery
from kin.arm import Arm
from kin.chain.assign import Placed, Table
from kin.chain.typed import Typed
from kin.drawing import scene as drawing
from kin.drawing import shapes
from kin.drawing.shapes import Shape
from kin.errors import KinError
from kin.formats.reading import values
from kin.formats.reading.choices import OPTIONS
from kin.geometry.transform import Transform
from kin.geometry.vectors import along
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Node, h
from kin.web.panels import common
from kin.web.panels.frames import parts
from kin.web.rows import Rows
from kin.web.state import State

_EXAMPLE = gallery.FROM_AXES["rrprr"]
JOINTS = Rows("axes", _EXAMPLE.joints)
_CONVENTIONS = OPTIONS["convention"]


def example_state(example: gallery.FromAxes) -> State:
    inputs = JOINTS.inputs(example.joints) | {"axes.tool": example.tool, "tab": "frames", "frames.view": "axes"}
    return State.of(example.arm()).with_inputs(inputs)


@lru_cache(maxsize=2)
def _assign(
    rows: tuple[tuple[str, ...], ...], tool: Transform, convention: str, flips: tuple[str, ...]
) -> tuple[Arm, Table]:
    spec, table = frames.assigned(values.axes(rows), tool, convention, flips)
    return Arm(spec), table


def _flips(app: App) -> tuple[str, ...]:
    count = len(JOINTS.read(app))
    return tuple(
        word for word in (f"{a}{i}" for a in "xz" for i in range(a == "z", count + 1)) if app.input(f"flip.{word}")
    )


def _assigned(app: App) -> tuple[Arm, Table]:
    try:
        tool: Typed = parts.typed(app, app.input("axes.tool", _EXAMPLE.tool).strip() or "Tx(0)")
        pose = tool.at({})
    except KinError as error:
        raise KinError(f"Tool pose. {error}") from None
    return _assign(tuple(map(tuple, JOINTS.read(app))), pose, app.choice("axes.convention", _CONVENTIONS), _flips(app))


def view(app: App) -> parts.Nodes:
    def row(index: int, cells: list[str]) -> Node:
        name, change = f"joint {index + 1}", partial(JOINTS.setter, app, index)
        return h(
            "div.axis",
            str(index + 1),
            w.select(f"Type of {name}", {"R": "turns", "P": "slides"}, cells[0], change(0), hidden=True),
            w.text_box(f"Point of {name}", cells[1], change(1), placeholder="a point", data_lines=""),
            w.text_box(
                f"Direction of {name}", cells[2], change(2), placeholder="a direction", list="directions", data_lines=""
            ),
            JOINTS.remover(app, index, name),
        )

    convention = w.segments(
        "Convention of the new table",
        _CONVENTIONS,
        app.choice("axes.convention", _CONVENTIONS),
        app.setter("axes.convention"),
    )
    return [
        w.hint(
            "With every joint at zero, give a point on each axis and its direction, "
            "such as +z or 1, 1, 0. All are in the base frame."
        ),
        h("div.stack", *(row(index, cells) for index, cells in enumerate(JOINTS.read(app)))),
        h("datalist", *(h("option", value=sign + axis) for axis in "xyz" for sign in "+-"), id="directions"),
        w.toolbar(JOINTS.adder(app, "Joint", ("R", "0, 0, 0", "+z")), convention),
        w.labelled("Tool pose", parts.box(app, "Tool pose", "axes.tool", _EXAMPLE.tool), wide=True),
        parts.attempt(lambda: _results(app)),
    ]


def _results(app: App) -> Iterator[Node | None]:
    arm, table = _assigned(app)
    spec = arm._spec

    def reason(frame: Placed) -> Node:
        flips = (
            w.checkbox(
                f"flip {word[0]}",
                bool(app.input(f"flip.{word}")),
                app.setter(f"flip.{word}"),
                f"Flip {word[0]} of frame {frame.name}",
            )
            for word in frame.flips
        )
        return h("li.reason", h("span", h("strong", f"Frame {frame.name}. "), frame.why), w.toolbar(*flips))

    def use() -> None:
        state = State.of(Arm(replace(spec, name="Arm from axes")))
        app.open(state.with_inputs({**app.state.inputs, "tab": "numbers"}), own=True)

    yield from (w.note(warning, kind="warning") for warning in table.warnings)
    yield common.dh_table(spec)
    ends = [f"the {end} transform is {text}" for end, text in (("base", spec.base), ("tool", spec.tool)) if text]
    yield h("p", f"What no row holds: {'; '.join(ends)}.") if ends else None
    yield w.toolbar(w.button("Use this table", use, "primary"))
    yield h("ul.assumed", *map(reason, table.frames))


def own_scene(app: App) -> list[Shape]:
    arm = _assigned(app)[0]._kinematics
    trail, length = drawing.drawn_trail(arm, [0.0] * len(arm.chain.joints)), drawing.frame_length(arm)
    drawn = drawing.body(arm, trail) + drawing.frames(
        arm, trail, range(len(arm.chain.frames)), (0, len(arm.chain.frames) - 1)
    )
    for index, (_, point, direction) in arm.axes(trail).items():
        reach = length * (2 + 0.35 * index)
        drawn.append(shapes.line(shapes.MARK, [along(point, direction, -1.5 * length), along(point, direction, reach)]))
        drawn.append(shapes.label(shapes.MARK, along(point, direction, reach + length / 4), str(index + 1)))
    return drawn
