"""Cuts a line, or the inside of a bracket, into cells."""

from __future__ import annotations

import re

UNIT_WORDS = (
    r"mm|cm|dm|m|in|inch(?:es)?|ft|(?:milli|centi)?met(?:er|re)s?|deg(?:rees?|s)?|grad|rad(?:ians?|s)?|[°º度]|弧度"
)
_FOLLOWS = re.compile(rf"{UNIT_WORDS}|[(\[](?:{UNIT_WORDS}|var\w*\.?|const\w*\.?|kg)[)\]]|[*/^=·×].*|[-+−–]", re.I)
_LABEL = re.compile(r"joint|link|axis|frame|row|gelenk|achse", re.I)


def outside_brackets(text: str, separators: str) -> list[str]:
    """The text cut at each separator that stands outside all brackets."""
    parts, depth, start = [], 0, 0
    for match in re.finditer(rf"[()\[\]{{}}{re.escape(separators)}]", text):
        if match[0] in "([{":
            depth += 1
        elif match[0] in ")]}":
            depth = max(0, depth - 1)
        elif not depth:
            parts.append(text[start : match.start()])
            start = match.end()
    return [*parts, text[start:]]


def closers(text: str) -> dict[int, int]:
    """For each opening bracket, where it closes."""
    found: dict[int, int] = {}
    opened: list[int] = []
    for match in re.finditer(r"[()\[\]{}]", text):
        if match[0] in "([{":
            opened.append(match.start())
        elif opened:
            found[opened.pop()] = match.start()
    return found


def by_spaces(line: str) -> list[str]:
    """Cells with only spaces between them. As in MATLAB, "a - b" is one cell and "a -b" is two.

    >>> by_spaces("Joint 1  q1 + 90° -0.4 m  π / 2")
    ['Joint 1', 'q1 + 90°', '-0.4 m', 'π / 2']
    """
    cells: list[str] = []
    for word in filter(None, outside_brackets(line.strip(), " \t")):
        last = cells[-1] if cells else ""
        is_star = last.endswith("*") and len(last) > 1 and last[-2] != " "
        unfinished = last.endswith(tuple("+-−–*/^=·×")) and not is_star
        if last and (unfinished or _FOLLOWS.fullmatch(word) or (_LABEL.fullmatch(last) and word.isdigit())):
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def row_cells(row: str) -> list[str]:
    """One row of a matrix, with commas or spaces between its cells."""
    parts = [part.strip() for part in outside_brackets(row.strip().removesuffix(","), ",")]
    return parts if len(parts) > 1 else by_spaces(parts[0])


def matrix_rows(inside: str) -> list[list[str]]:
    """The rows inside a matrix's outer brackets: nested lists, or rows that end in ; or a line break."""
    inside = re.sub(r"\.\.\.[^\n]*\n", " ", inside).strip()
    ends, at, rows = closers(inside), 0, []
    while at in ends:
        rows.append(inside[at + 1 : ends[at]].replace("\n", " "))
        at = ends[at] + 1
        while at < len(inside) and inside[at] in " \t\n,;":
            at += 1
    if at < len(inside) or (inside[:1] == "(" and not all("," in row for row in rows)):
        rows = outside_brackets(inside, ";\n")
    return [row_cells(row) for row in rows if row.strip()]


def latex_rows(body: str) -> list[list[str]]:
    """The rows between the \\begin and \\end of a tabular, an array or a matrix."""
    body = re.sub(r"(?<!\\)%[^\n]*", "", body)
    body = re.sub(r"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|endhead)(?:\[[^\]]*\])?", "", body)
    body = re.sub(r"\\(?:cline|cmidrule(?:\(\w*\))?|rowcolor|noalign)\{[^{}]*\}", "", body)
    rows = re.split(r"\\\\(?:\[[^\]]*\])?|\\tabularnewline|\\cr\b", body)
    return [[" ".join(cell.split()) for cell in re.split(r"(?<!\\)&", row)] for row in rows if row.strip()]
