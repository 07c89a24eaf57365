"""Reads the link constructors of the Robotics Toolbox, for Python and for MATLAB."""

from __future__ import annotations

import re

from kin import limits
from kin.errors import KinError, quote
from kin.formats.reading import splitting
from kin.formats.reading.cells import expression
from kin.formats.reading.code import Code
from kin.formats.reading.grids import Grid

_CONSTRUCTOR = re.compile(r"\b((?:Revolute|Prismatic)(?:M?DH)?|DHLink|Link)\s*\(")
_POSITIONS = {
    "Rev": ("d", "a", "alpha", "offset", "qlim", "flip"),
    "Pri": ("theta", "a", "alpha", "offset", "qlim", "flip"),
    "DHL": ("d", "alpha", "theta", "a", "sigma", "mdh", "offset", "flip", "qlim"),
    "Lin": (),
}
_FLAGS = {
    "modified": ("mdh", "1"), "mod": ("mdh", "1"), "standard": ("mdh", "0"), "sta": ("mdh", "0"),
    "prismatic": ("sigma", "1"), "revolute": ("sigma", "0"), "flip": ("flip", "1"), "sym": ("sym", "1"),
}  # fmt: skip


def grids(code: Code) -> list[Grid]:
    """One grid for each robot that the links are gathered into."""
    robots: list[list[tuple[int, dict[str, str]]]] = [[]]
    named: dict[str, dict[str, str]] = {}
    robot_calls = [found.start() for found in re.finditer(r"\b(SerialLink|DHRobot)\s*\(", code.text)]
    for found in _CONSTRUCTOR.finditer(code.text):
        inside = code.text[found.end() : code.ends.get(found.end() - 1, found.end())]
        if not re.search(r"[=\['\"]|^[\s\d.,-]*$", inside) and "DH" not in found[1]:
            continue  # a heading such as "Link (i)"
        if found.end() - 1 not in code.ends:
            raise KinError(f'Line {code.line_of(found.start()) + 1}: the "(" of {found[1]} is not closed.')
        if found[1] == "Link" and not re.search(r"[=\['\"]", inside):
            continue
        if robots[-1] and any(robots[-1][-1][0] < call < found.start() for call in robot_calls):
            robots.append([])
        link = _arguments(found[1], inside)
        robots[-1].append((found.start(), link))
        if len(robots[-1]) > limits.ROWS:
            raise KinError(f"There are more than {limits.ROWS} links. The limit is {limits.ROWS}.")
        if target := re.search(r"([\w(){}\[\]]+) *= *(\w+\.)*$", code.text[max(0, found.start() - 60) : found.start()]):
            named[target[1]] = link
    if not robots[0]:
        return []
    for found in re.finditer(
        r"(?<![\w.(\[{])([\w(){}\[\].]{1,40})\.(offset|qlim|flip|a|d|alpha|theta|sigma|jointtype) *=(?!=) *", code.text
    ):
        if found[1] not in named:
            raise KinError(
                f"Line {code.line_of(found.start()) + 1}: {quote(found[0])} changes a link. Put that in its constructor."
            )
        named[found[1]][found[2]] = code.statement(found.end())
    ends = {name.rpartition(".")[2]: value for name, value in _settings(code)}
    return [_grid([link for _, link in links], code.line_of(links[0][0]), ends) for links in robots]


def _settings(code: Code) -> list[tuple[str, str]]:
    pattern = r"""\b(base|tool|name)(?: *=(?!=)|['"] *,) *"""
    found = [(match[1], code.statement(match.end())) for match in re.finditer(pattern, code.text)][:20]
    return [(name, value) for name, value in found if value not in (name, "None")]


def _arguments(constructor: str, inside: str) -> dict[str, str]:
    link = {"sigma": str(int(constructor.startswith("Pri"))), "mdh": str(int("MDH" in constructor))}
    parts = [" ".join(part.split()) for part in splitting.outside_brackets(inside.replace("...", " "), ",")]
    positions = list(_POSITIONS[constructor[:3]])
    parts = [part for part in parts if part]
    while parts:
        part = parts.pop(0)
        if keyword := re.fullmatch(r"(\w+) *= *(.*)", part):
            link[keyword[1]] = keyword[2]
        elif part[0] in "'\"":
            word = part.strip("'\"")
            link.update([_FLAGS[word] if word in _FLAGS else (word, parts.pop(0) if parts else "")])
        elif part[0] == "[" and constructor == "Link":
            link.update(zip(("theta", "d", "a", "alpha", "sigma", "offset"), splitting.row_cells(part[1:-1])))
        elif positions and part[0] != "*":
            link[positions.pop(0)] = part
        else:
            raise KinError(f"{constructor}({quote(inside.strip())}): the argument {quote(part)} cannot be read.")
    if constructor == "Link" and "theta" in link and "d" not in link:
        link["sigma"] = "1"
    return link


def _is_on(value: str | None) -> bool:
    return str(value).strip("'\"").lower() in ("1", "true", "p")


def _grid(links: list[dict[str, str]], line: int, ends: dict[str, str]) -> Grid:
    rows = []
    for number, link in enumerate(links, 1):
        slides = _is_on(link.get("jointtype", link["sigma"]))
        cells = {key: link.get(key, "0") for key in ("a", "alpha", "d", "theta")}
        cells["d" if slides else "theta"] = f"{'-' * _is_on(link.get('flip'))}q{number}"
        rows.append([*cells.values(), link.get("offset", "0"), "P" if slides else "R", link.get("qlim", "")])
    conventions = {"modified" if _is_on(link["mdh"]) else "standard" for link in links}
    if len(conventions) > 1:
        raise KinError("Some links are standard DH and some are modified. Give them all one convention.")
    stated = {"convention": conventions.pop(), "angles": "rad", "name": ends.get("name", "").strip("'\"")}
    stated |= {end: _product(end, ends[end]) for end in ("base", "tool") if end in ends}
    return Grid(["a", "alpha", "d", "theta", "offset", "type", "qlim"], rows, line, line, stated=stated)


def _product(end: str, text: str) -> str:
    """A product of SE3.Tz(…), transl(…), trotx(…) and the like, as moves."""
    moves = []
    for factor in splitting.outside_brackets(text, "*@"):
        call = re.fullmatch(r"\s*(?:\w+\.)*(?:([RT][xyz])|trot([xyz])|(transl|SE3|Trans))\((.*)\)\s*", factor, re.S)
        values = [expression(cell) for cell in splitting.row_cells(call[4].strip("[] "))] if call else []
        if call and call[3] and len(values) in (0, 3):
            moves += [f"T{axis}({value})" for axis, value in zip("xyz", values) if value != "0"]
        elif call and not call[3] and values:
            moves.append(f"{call[1] or 'R' + call[2]}(({values[0]}){'°' * ('deg' in ''.join(values[1:]))})")
        else:
            raise KinError(
                f"The {end} transform {quote(text)} cannot be read. Write it as SE3.Tz(…) * SE3.Rx(…), or leave it out."
            )
    return " ".join(moves)
