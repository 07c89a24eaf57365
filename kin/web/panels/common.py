"""What several result panels share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from kin.errors import KinError
from kin.formats import armfile
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Node, h, tex

_DECIMALS = {str(n): f"{n} decimals" for n in (4, 2, 3, 6, 9)}
SHOW = {"pose": "Pose", "links": "Links", "products": "Products"}


def decimals(app: App) -> int:
    return int(app.choice("decimals", _DECIMALS))


def decimals_menu(app: App) -> Node:
    return w.select("Decimals", dict(sorted(_DECIMALS.items())), str(decimals(app)), app.setter("decimals"), True)


def chosen_frames(app: App) -> tuple[str, str]:
    frames = app.arm.frames
    start, end = app.input("start"), app.input("end")
    return start if start in frames else frames[0], end if end in frames else frames[-1]


def frame_menus(app: App) -> list[Node]:
    (start, end), options = chosen_frames(app), {name: name for name in app.arm.frames}

    def choose_end(name: str) -> None:
        app.setter("end")("" if name == app.arm.frames[-1] else name)  # the last frame stays last as rows are added

    return [
        w.select("Frame", options, end, choose_end),
        w.select("in frame", options, start, app.setter("start")),
    ]


def out_of_date(app: App) -> Node | None:
    if app.state.is_current:
        return None
    return w.note("The table has a mistake, marked beside it. Results come back when it is mended.", kind="warning")


def from_worker(
    app: App, name: str, arguments: dict[str, Any], view: Callable[[Any], Node], needs: str = "sympy"
) -> Node:
    """A job's result through `view`; until there is one, its progress or the reason there is none."""
    arm = armfile.to_json(app.arm._spec)
    arm = {key: value for key, value in arm.items() if key not in ("name", "source")}
    request, job = app.jobs.get(name, {"arm": arm, **arguments}, needs)
    if job.status == "done":
        return view(job.result)
    if job.status == "running":
        bar = h("progress", value=job.fraction, aria_label="Progress", key=str(job.fraction is None))
        return h(
            "div.toolbar.working",
            bar,
            h("span", job.message),
            w.button("Cancel", lambda: app.jobs.cancel(request)),
        )
    why = w.note(job.message, kind="error") if job.status == "failed" else w.note("Cancelled.")
    return h("div.stack", why, w.toolbar(w.button("Run again", lambda: app.jobs.retry(request))))


def copy_latex(app: App, source: str) -> Node:
    return w.button(
        "LaTeX",
        lambda: app.browser.copy(source, "Copied as LaTeX."),
        "quiet",
        "copy",
        aria_label="Copy as LaTeX",
    )


def equations(app: App, sheet: Any) -> Node:
    """A `kin.symbolic.sheets.Sheet`, typeset."""

    def block(main: str, parts: list[str], error: str) -> Node:
        if error:
            return w.note(error, kind="error")
        lines = [main] * bool(main) + parts
        source = lines[0] if len(lines) == 1 else "\\begin{gathered}\n" + " \\\\\n".join(lines) + "\n\\end{gathered}"
        shown = w.scroller("Formula", tex(main, True) if main else None, *(h("p.part", tex(part)) for part in parts))
        return h("div.equation", shown, copy_latex(app, source))

    legend = h("p.legend", *(tex(line) for line in sheet["legend"])) if sheet["legend"] else None
    return h("div.stack", *(block(**each) for each in sheet["blocks"]), legend)


def point_cells(text: str) -> list[str]:
    cells = text.strip(" ()[]").split(",")
    if len(cells) != 3:
        raise KinError("write three coordinates with commas between them, such as 0.1, 0, l2.")
    return cells
