"""Writes the static site: index.html, the gallery's files, and one folder named after all that it holds.

A new release gets a new folder, so a browser never mixes its files with cached ones.
"""

from __future__ import annotations

import json
import shutil
from collections.abc import Callable
from pathlib import Path

from kin import gallery
from kin.drawing import scene, svg
from kin.errors import KinError
from kin.site import licences, runtimes

PACKAGE = Path(__file__).parent.parent
# A wheel carries the page's files inside the package; a checkout has them at its top.
PAGE = PACKAGE / "site/page" if (PACKAGE / "site/page").is_dir() else PACKAGE.parent
_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
# PyScript loads its small plugins whether or not a page uses them.
_PYSCRIPT = (
    "core.js",
    "core-*.js",
    "toml-*.js",
    "py-[egt]*.js",
    "error-*.js",
    "donkey-*.js",
    "deprecations-*.js",
)
_MARK = '<meta name="generator" content="kin build">'


def cached_site(say: Callable[[str], None] = print) -> Path:
    """The built site for this very source, built now if it is not in the cache."""
    sources = [*runtimes.files_in(PACKAGE), *runtimes.files_in(PAGE / "static")]
    sources += [PAGE / "index.html", PAGE / "pyscript.toml", PAGE / "LICENSE"]
    release = runtimes.fingerprint(sources)
    target = runtimes.cache() / f"site-{release}"
    if not target.is_dir():
        runtime = runtimes.fetch(say)
        say("Building the site…")
        with runtimes.filled(target) as folder:
            _write(folder, f"app-{release}", runtime)
        for old in sorted(target.parent.glob("site-*"), key=lambda path: path.stat().st_mtime)[:-4]:
            shutil.rmtree(old, ignore_errors=True)
    return target


def build(out: Path, say: Callable[[str], None] = print) -> None:
    """Writes the site to a new or empty folder, or over an earlier build."""
    index = out / "index.html"
    earlier = (
        index.is_file() and _MARK in index.read_text(encoding="utf-8", errors="replace") and any(out.glob("app-*"))
    )
    if out.exists() and not earlier and (not out.is_dir() or any(out.iterdir())):
        raise KinError(f"{out} already holds something that is not a Kin site. Name a new or empty folder.")
    site = cached_site(say)
    for old in out.glob("app-*/kin.zip"):
        shutil.rmtree(old.parent)
    shutil.copytree(site, out, dirs_exist_ok=True)


def _write(site: Path, name: str, runtime: Path) -> None:
    app, modules = site / name, runtime / "node_modules"
    chunks = runtimes.node("Bundling the scripts", runtime, "bundle.mjs", "scripts", PAGE / "static", app).split()
    first = ["page.js", "page.css", "kin.zip", "pyscript.toml", *chunks]  # what the page needs to start
    for folder, source, patterns in (
        ("pyodide", modules / "pyodide", _PYODIDE),
        ("pyscript", modules / "@pyscript/core/dist", _PYSCRIPT),
    ):
        (app / folder).mkdir()
        for path in (path for pattern in patterns for path in source.glob(pattern)):
            shutil.copyfile(path, app / folder / path.name)
            first.append(f"{folder}/{path.name}")
    for path in (PAGE / "static/icon.svg", *(runtime / f"{bundle}.zip" for bundle in runtimes.BUNDLES)):
        shutil.copyfile(path, app / path.name)
    code = [path for path in runtimes.files_in(PACKAGE) if PACKAGE / "site" not in path.parents]
    files = [(path.relative_to(PACKAGE.parent).as_posix(), path.read_bytes()) for path in code]
    runtimes.compile_bundle(runtime, files, app / "kin.zip")
    texts = {
        app / "pyscript.toml": (PAGE / "pyscript.toml").read_text(encoding="utf-8").replace("{app}", name),
        site / "LICENSES.txt": licences.text(runtime, PAGE / "LICENSE"),
        **_pictures(site, app),
    }
    for path, text in texts.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    sizes = json.dumps({file: (app / file).stat().st_size for file in first})
    index = (PAGE / "index.html").read_text(encoding="utf-8").replace("{app}", name).replace("{/*sizes*/}", sizes)
    (site / "index.html").write_text(index, encoding="utf-8")


def _pictures(site: Path, app: Path) -> dict[Path, str]:
    texts = {}
    for entry in gallery.ENTRIES.values():
        arm = entry.arm()
        kinematics, q = arm._kinematics, entry.q(arm)
        body = scene.body(kinematics, kinematics.trail(q))
        texts[site / f"gallery/{entry.id}.json"] = entry.text
        texts[site / f"gallery/{entry.id}.svg"] = svg.draw(body, size=(240, 160), title=arm.name)
        if entry == gallery.FIRST:
            texts[app / "poster.svg"] = svg.draw(scene.picture(kinematics, q), size=(640, 420), ink="#7b8798")
    for name, example in gallery.FROM_AXES.items():
        kinematics = example.arm()._kinematics
        body = scene.body(kinematics, kinematics.trail([0.0] * len(example.joints)))
        texts[site / f"gallery/{name}.svg"] = svg.draw(body, size=(240, 160), title=example.name)
    return texts
