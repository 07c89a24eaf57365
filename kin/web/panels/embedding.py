"""The snippet that puts this arm in a course page."""

from __future__ import annotations

from html import escape
from urllib.parse import urlencode

from kin.errors import KinError
from kin.formats import links
from kin.web import stored
from kin.web import widgets as w
from kin.web.app import App
from kin.web.dom import Handler, Node, h
from kin.web.panels import results

_PANELS = {"table": "Table", "joints": "Joints", **results.TABS}
_THEMES = {"": "The reader's theme", "light": "Light", "dark": "Dark"}


def view(app: App) -> Node:
    usual = ("table", "joints", "check" if app.input("exercise") else "numbers")
    shown = [name for name in _PANELS if app.ui.get(f"embed.{name}", "1" * (name in usual))]

    def choose(key: str) -> Handler:
        return lambda value: app.show(**{f"embed.{key}": value})

    options = {
        "embed": "1",
        "panels": ",".join(shown) or "canvas",
        "readonly": app.ui.get("embed.readonly"),
        "theme": app.ui.get("embed.theme"),
    }
    try:
        query = urlencode({key: value for key, value in options.items() if value}, safe=",")
        url = f"{app.browser.address()}?{query}#{links.pack(stored.to_json(app.state))}"
        attributes = f'src="{escape(url)}" title="{escape(app.arm.name or "Robot arm")}"'
        snippet = f'<iframe {attributes} width="100%" height="720" loading="lazy" style="border: 0"></iframe>'
        outcome = [
            h("pre.source.wrapped", snippet, tabindex=0, role="group", aria_label="Snippet"),
            w.toolbar(w.button("Copy", lambda: app.browser.copy(snippet, "Copied."), "primary")),
        ]
    except KinError as error:
        outcome = [w.note(str(error), kind="error")]
    return w.dialog(
        "Embed",
        lambda: app.show(dialog=""),
        w.toolbar(w.hint("Show"), *(w.checkbox(title, name in shown, choose(name)) for name, title in _PANELS.items())),
        w.toolbar(
            w.checkbox("Read-only table", bool(options["readonly"]), choose("readonly")),
            w.select("Theme", _THEMES, options["theme"] or "", choose("theme")),
        ),
        *outcome,
        w.hint(
            "For a page with many figures, <kin-arm> starts each one only on a click. ",
            h("a", "See the example", href="example.html", target="_blank"),
            ".",
        ),
    )
