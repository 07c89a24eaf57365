"""An editable list of rows, kept among the state's inputs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Handler, Node

MOST = 24


class Rows(NamedTuple):
    key: str
    example: Sequence[Sequence[str]]

    def read(self, app: App) -> list[list[str]]:
        count = app.input(f"{self.key}.count")
        if not count.isdecimal():
            return [list(row) for row in self.example]
        return [
            [app.input(f"{self.key}.{i}.{j}") for j in range(len(self.example[0]))]
            for i in range(min(int(count[:4]), MOST))
        ]

    def inputs(self, rows: Sequence[Sequence[str]]) -> dict[str, str]:
        cells = {f"{self.key}.{i}.{j}": text for i, row in enumerate(rows) for j, text in enumerate(row)}
        return cells | {f"{self.key}.count": str(len(rows))}

    def write(self, app: App, rows: Sequence[Sequence[str]], what: str = "") -> None:
        app.change(app.state.with_inputs(self.inputs(rows)), what, own=True)

    def setter(self, app: App, index: int, column: int) -> Handler:
        def change(text: str) -> None:
            rows = self.read(app)
            rows[index][column] = text
            self.write(app, rows, f"{self.key}.{index}.{column}")

        return change

    def remover(self, app: App, index: int, name: str) -> Node:
        return w.icon_button(
            "close", f"Remove {name}", lambda: self.write(app, [r for i, r in enumerate(self.read(app)) if i != index])
        )

    def adder(self, app: App, text: str, row: Sequence[str]) -> Node:
        return w.button(
            text, lambda: self.write(app, [*self.read(app), row]), "quiet", "plus", disabled=len(self.read(app)) >= MOST
        )
