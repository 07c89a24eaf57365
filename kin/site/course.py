"""Adds a teacher's own arms and exercises to a site."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from kin.arm import Arm
from kin.drawing import scene, svg
from kin.errors import KinError
from kin.formats import armfile, reader
from kin.tutor import exercises


def thumbnail(arm: Arm, q: Iterable[float]) -> str:
    arm = arm.with_constants(**{name: 1 for name, value in arm.constants.items() if value is None})
    return svg.draw(
        scene.body(arm._kinematics, scene.drawn_trail(arm._kinematics, list(q))), size=(240, 160), title=arm.name
    )


def gather(paths: Iterable[Path]) -> tuple[dict[str, Any], dict[str, str]]:
    """What the page lists, and the files for the site's course folder. A folder stands for the files in it."""
    listed: dict[str, Any] = {"arms": {}, "exercises": []}
    files = {}
    for path in (file for given in paths for file in (sorted(given.glob("[!.]*.*")) if given.is_dir() else [given])):
        name = re.sub(r"[^A-Za-z0-9_-]+", "-", path.stem)
        try:
            if f"course/{name}.json" in files:
                raise KinError(f"Another file has the name {name} too. Rename one.")
            text = reader.as_text(reader.file_bytes(path))
            if reader.is_exercise(text):
                own = exercises.from_json(armfile.load_json(text))
                arm, data = Arm(own.spec), exercises.to_json(own)
                listed["exercises"].append(data)
            else:
                arm = reader.parse(text)
                data = listed["arms"][name] = armfile.to_json(arm._spec) | {"name": arm.name or path.stem}
        except KinError as error:
            raise KinError(f"{path}: {error}") from None
        files[f"course/{name}.json"] = json.dumps(data, indent=2, ensure_ascii=False)
        files[f"course/{name}.svg"] = thumbnail(arm, [0.5] * len(arm.joints))
    return listed, files
