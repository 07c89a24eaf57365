"""Chooses what a step or a question is about. A student's own steps and a teacher's questions use the same controls."""

from __future__ import annotations

from typing import NamedTuple

from kin.tutor.questions import ASKS, Question
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Handler, Node
from kin.web.rows import Rows


class Questions(NamedTuple):
    rows: Rows

    def questions(self, app: App) -> list[Question]:
        frames = app.arm.frames
        found = [Question(*row) for row in self.rows.read(app)]
        return [
            q._replace(
                ask=q.ask if q.ask in ASKS else "matrix",
                start=q.start * (q.start in frames),
                end=q.end * (q.end in frames),
            )
            for q in found
        ]

    def adder(self, app: App, text: str) -> Node:
        return self.rows.adder(app, text, Question())


STEPS = Questions(Rows("step", (Question(),)))
AUTHORED = Questions(Rows("question", (Question(),)))


def editor(app: App, own: Questions, index: int, name: str) -> Node:
    question, frames = own.questions(app)[index], {frame: frame for frame in app.arm.frames}

    def change(field: str) -> Handler:
        return own.rows.setter(app, index, Question._fields.index(field))

    def box(field: str, label: str, example: str) -> Node:
        return w.labelled(
            label,
            w.text_box(f"{label.capitalize()} of {name}", getattr(question, field), change(field), placeholder=example),
        )

    placed = question.ask in ("matrix", "point")
    return w.toolbar(
        w.select(f"Kind of {name}", ASKS, question.ask, change("ask"), hidden=True),
        box("point", "point", "0, 0, 0") if question.ask == "point" else None,
        w.select("of frame", frames, question.end or app.arm.frames[-1], change("end")) if placed else None,
        w.select("in frame", frames, question.start or app.arm.frames[0], change("start")) if placed else None,
        box("at", "joint values", "none: in symbols") if placed else None,
        box("goal", "goal", "x = 0.4, y = 0.2") if question.ask == "solutions" else None,
        own.rows.remover(app, index, name) if own is AUTHORED or index == len(own.rows.read(app)) - 1 > 0 else None,
    )
