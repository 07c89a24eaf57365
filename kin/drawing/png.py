"""Paints Kin's own SVG drawings with Pillow. The page has the browser do this."""

from __future__ import annotations

import io
import unicodedata
from xml.etree import ElementTree

from PIL import Image, ImageColor, ImageDraw, ImageFont

_FINE = 4  # painted this much larger and then halved, which smooths the edges


def from_svg(svg: str) -> bytes:
    root = ElementTree.fromstring(svg)
    image = Image.new("RGB", (int(root.attrib["width"]) * _FINE, int(root.attrib["height"]) * _FINE), "white")
    pen = ImageDraw.Draw(image, "RGBA")
    for element in root:
        tag, style = element.tag.rpartition("}")[2], element.attrib
        fill, stroke = (
            (*ImageColor.getrgb(style[paint]), round(255 * float(style.get(f"{paint}-opacity", 1))))
            if style.get(paint, "none") != "none"
            else None
            for paint in ("fill", "stroke")
        )
        size = {
            key: float(style.get(key, 1)) * _FINE for key in ("x", "y", "cx", "cy", "r", "font-size", "stroke-width")
        }
        points = [float(number) * _FINE for number in style.get("points", "").replace(",", " ").split()]
        if tag == "circle":
            pen.circle((size["cx"], size["cy"]), size["r"], fill)
        elif tag == "text":
            text = unicodedata.normalize("NFKC", element.text or "")  # Pillow's own font has no subscripts
            pen.text((size["x"], size["y"]), text, fill, ImageFont.load_default(size["font-size"]), "ms")
        elif len(points) > 2:
            if fill:
                pen.polygon(points, fill)
            if stroke:
                pen.line(points + points[:2] * (tag == "polygon"), stroke, round(size["stroke-width"]), "curve")
    out = io.BytesIO()
    image.reduce(2).save(out, "PNG")
    return out.getvalue()
