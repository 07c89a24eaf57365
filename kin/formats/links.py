"""A share link's fragment: "kin", the format version, a point, then deflated JSON in URL-safe base64."""

from __future__ import annotations

import base64
import json
import re
import zlib
from typing import Any
from urllib.parse import unquote

from kin import limits
from kin.errors import KinError
from kin.formats.armfile import check_version, load_json

VERSION = 1


def is_link(fragment: str) -> bool:
    return fragment.startswith("kin")


def pack(value: object) -> str:
    text = json.dumps(value, separators=(",", ":")).encode()
    fragment = f"kin{VERSION}." + base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
    if len(fragment) > limits.LINK_LENGTH or len(text) > limits.FILE_BYTES:
        raise KinError(f"This is too much for a link, whose limit is {limits.LINK_LENGTH:,} characters. Export a file.")
    return fragment


def unpack(fragment: str) -> Any:
    too_large = KinError(f"The link is too large. The limit is {limits.LINK_LENGTH:,} characters.")
    damaged = KinError("The link is cut off or damaged. Ask for the whole link, or for the arm as a file.")
    if len(fragment) > limits.LINK_LENGTH:
        raise too_large
    found = re.match(r"kin(\d{1,6})\.([\w-]*)", re.sub(r"\s", "", unquote(fragment)), re.ASCII)
    if not found:
        raise damaged
    check_version(int(found[1]), VERSION, "link")
    inflater = zlib.decompressobj()
    try:
        text = inflater.decompress(base64.urlsafe_b64decode(found[2] + "=="), limits.FILE_BYTES).decode()
    except (ValueError, zlib.error):
        raise damaged from None
    if not inflater.eof:
        raise too_large if len(text) >= limits.FILE_BYTES else damaged
    return load_json(text)
