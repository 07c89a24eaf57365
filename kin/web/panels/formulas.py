"""Symbolic matrices, worked out by sympy in the worker."""

from __future__ import annotations

from functools import partial
from typing import Any

from kin.errors import KinError
from kin.formats.reading import values
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Node, h
from kin.web.panels import common

SAME_IN_EVERY_POSE = True
_PARTS = {"": "Whole matrix", "14": "x", "24": "y", "34": "z"}
_PARTS |= {f"{i}{j}": f"r{i}{j}".translate(str.maketrans("123", "₁₂₃")) for i in (1, 2, 3) for j in (1, 2, 3)}
_PARTS |= {"point": "A point"}


def view(app: App) -> Node:
    show, part, short = app.choice("formulas", common.SHOW), app.choice("part", _PARTS), app.input("short", "1")
    controls = [w.segments("Show", common.SHOW, show, app.setter("formulas"))]
    arguments: dict[str, Any] = {"show": show, "short": bool(short)}
    problem = common.out_of_date(app)
    if show == "pose":
        arguments["start"], arguments["end"] = common.chosen_frames(app)
        controls += [*common.frame_menus(app), w.select("Part", _PARTS, part, app.setter("part"), hidden=True)]
        if part == "point":
            controls.append(
                w.text_box("Point", app.input("point"), app.setter("point"), placeholder="0, 0, 0", data_lines="")
            )
            try:
                arguments["point"] = values.point_cells(app.input("point") or "0, 0, 0")
            except KinError as error:
                problem = problem or w.note(f"Point: {error}", kind="error")
        else:
            arguments["entry"] = [int(digit) for digit in part]
    controls.append(w.checkbox("c₁, s₂₃ shorthand", bool(short), app.setter("short")))
    result = problem or common.from_worker(app, "formulas", arguments, partial(common.equations, app))
    return h("div.stack", w.toolbar(*controls), result)
