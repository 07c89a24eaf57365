"""The one reader behind `kin.load`, `kin.parse`, every command and the page."""

from __future__ import annotations

import os

from kin import limits
from kin.arm import Arm
from kin.errors import KinError
from kin.formats import armfile


def parse(text: str, convention: str | None = None) -> Arm:
    """The arm that a text describes."""
    if len(text) > limits.FILE_BYTES:
        raise KinError(f"The text is too long. The limit is {limits.FILE_BYTES:,} bytes.")
    return Arm(armfile.from_json(armfile.load_json(text)))


def load(path: str | os.PathLike[str], convention: str | None = None) -> Arm:
    """The arm in a file."""
    try:
        with open(path, "rb") as file:
            return parse(file.read(limits.FILE_BYTES + 1).decode("utf-8-sig", "replace"), convention)
    except OSError as error:
        raise KinError(f"{os.fspath(path)} cannot be read: {error.strerror}.") from None
