"""What a column's heading says: which parameter, in which unit, and whether its index is i−1."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from kin.formats.reading.markup import plain
from kin.formats.reading.splitting import UNIT_WORDS, by_spaces

PARAMETERS = ("a", "alpha", "d", "theta", "r", "offset")

_SYMBOLS = {"alpha": "alpha|alp|alph|alfa|al", "theta": "theta|th|teta|thet|tetha|theeta", "a": "a", "d": "d"}
_WORDS = {
    "alpha": r"(link )?twist( angle)?|(连杆)?(扭角|扭转角|转角)|verwindung",
    "a": r"(link )?length|common normal|连杆长度|杆长",
    "d": r"(link|joint) (offset|distance)|(连杆|关节)?(偏距|偏移|距离)",
    "theta": r"(joint )?angle|关节(转)?角度?|gelenkwinkel",
    "r": "r",
    "offset": r"offset|(theta|q|angle|zero|home) offset|offset theta|theta 0",
    "sigma": "sigma",
    "type": r"((joint|link) ?)?(type|kind)|typ|r p|关节类型|类型",
    "min": r"((joint|theta|q|angle) ?)?(min(imum)?|lower)( (limit|angle|bound|theta|q))?|q -",
    "max": r"((joint|theta|q|angle) ?)?(max(imum)?|upper)( (limit|angle|bound|theta|q))?|q \+",
    "range": r"((joint|theta|q|angle) )?(range|limits?)|qlim|关节范围|范围",
    "label": r"[ijnk#]?|(joint|link|axis|frame|row|gelenk|achse)s?( (no|number|name|#|[ijn]))?"
    r"|no|nr|id|name|index|kinematics|连杆|关节",
}
_LETTERS = str.maketrans(
    {"α": " alpha ", "⍺": " alpha ", "∝": " alpha ", "θ": " theta ", "σ": " sigma ", "−": "-", "–": "-"}
)
_UNIT = re.compile(rf"(?:[(\[,/_ ] *(?:in )?({UNIT_WORDS}) *[)\]]?|([°º]))$")
_INDEX = r"[ _(\[]*[ijnk](?: *(- *1))?[ )\]]*"
_FILLER = re.compile(r"\b(dh|mdh|self|list|vals?|values?|params?|array|vec|ur\d*e?)\b")


class Heading(NamedTuple):
    role: str  # a key of _WORDS, or "" for a column that is passed over
    unit: str = ""
    shifted: bool = False


def unit_name(word: str) -> str:
    word = word.lower()
    for start, unit in (("rad", "rad"), ("弧", "rad"), ("milli", "mm"), ("centi", "cm"), ("met", "m"), ("in", "in")):
        if word.startswith(start):
            return unit
    return word if word in ("mm", "cm", "dm", "m", "ft") else "deg"


@lru_cache(maxsize=2048)
def heading(cell: str) -> Heading:
    r"""
    >>> heading(r"$\alpha_{i-1}$ (°)"), heading("Link length a, cm").role
    (Heading(role='alpha', unit='deg', shifted=True), 'a')
    """
    if len(cell) > 120:
        return Heading("")
    text = unicodedata.normalize("NFKC", plain(cell).replace("º", "°")).lower().translate(_LETTERS)
    text, unit = text.strip(" *:.\"'%"), ""
    if (found := _UNIT.search(text)) and found.start():
        text, unit = text[: found.start()], unit_name(found[1] or found[2])
    shifted = bool(re.search(r"[ijnk] *- *1|[ijnk]m1\b|prev", text))
    text = re.sub(r"(?<=[ijnk])m1\b|_?prev\w*", "", text)
    text = re.sub(r"([\u4e00-\u9fff]+)", r" \1 ", text)
    text = re.sub(rf"(?<![a-z])({'|'.join(_SYMBOLS.values())}|r|q|sigma){_INDEX}(?![a-z])", r"\1 ", text)
    text = re.sub(r"(?<![a-z])[ijn] *- *1", "", text)
    text = " ".join(_FILLER.sub("", re.sub(r"[_(),:/\[\].*]", " ", re.sub(r"^q([-+])", r"q \1", text))).split())
    for role, words in _WORDS.items():
        if re.fullmatch(words, text):
            return Heading(role, unit, shifted)
    for role, symbol in _SYMBOLS.items():
        # The symbol, alone or with words for a parameter. Where they disagree, the symbol holds.
        rest, found_symbol = re.subn(rf"(?<!\S)({symbol}){'s?' * (len(role) > 1)}(?!\S)", "", text, count=1)
        described = any(re.fullmatch(_WORDS[other], rest.strip()) for other in (*_SYMBOLS, "offset"))
        if found_symbol and (described or rest.strip() in ("", "distance", "variable", "joint", "link")):
            return Heading(role, unit, shifted)
    return Heading("theta", unit) if text in ("q", "joint variable") else Heading("")


def is_header(cells: list[str]) -> bool:
    """Three of the four parameters make a header, so that a missing column is reported as one."""
    return len(cells) <= 60 and len({heading(cell).role for cell in cells}.intersection(PARAMETERS)) >= 3


def spaced_header(line: str) -> list[str]:
    """Headings with only spaces between them. "Link length a" and "α i-1" are one heading each."""
    words, cells = by_spaces(line), []
    while words:
        for size in (4, 3, 2, 1):
            roles = [heading(word).role for word in words[:size]]
            whole = heading(" ".join(words[:size])).role
            symbols = {role for word, role in zip(words, roles) if role in PARAMETERS and word.lower() != "angle"}
            phrase = size > 1 and roles[0] == "label" and whole in ("d", "type", "min", "max", "range")
            if size == 1 or (whole and (phrase or symbols <= {whole}) and not (whole == "offset" and "theta" in roles)):
                cells.append(" ".join(words[:size]))
                del words[:size]
                break
    return cells
