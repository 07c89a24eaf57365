"""Decides which column of a grid holds what."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from kin.chain.spec import COLUMNS
from kin.errors import KinError, listing, quote
from kin.formats.reading.choices import Choices
from kin.formats.reading.grids import Grid, has_labels
from kin.formats.reading.headers import PARAMETERS, Heading, heading
from kin.formats.reading.markup import plain


class Column(NamedTuple):
    heading: Heading
    cells: Sequence[str]


def named(grid: Grid, choices: Choices) -> dict[str, Column]:
    """The columns by role; a, alpha and d are always among them."""
    header = _given(grid, choices) if grid.header is None or choices.get("columns") else grid.header
    columns: dict[str, Column] = {}
    passed_over = []
    found = [(title, heading(title)) for title in header]
    for index, (title, head) in enumerate(found):
        role, rivals = head.role, [other for other, h in found if h.role == head.role and other != title]
        if role == "d" and rivals and "offset" in title.lower() and "joint" in title.lower():
            role = "offset"
        elif role == "theta" and rivals and re.match(r"q|joint variable", plain(title), re.I):
            role = ""
        if role in PARAMETERS and role in columns:
            raise KinError(
                f"Two columns are headed as {role}, the second by {quote(title)}. Keep one, or paste one table."
            )
        if role and role not in columns:
            columns[role] = Column(head, [row[index] for row in grid.rows])
        elif index == 0:
            columns["label"] = Column(head, [row[0] for row in grid.rows])
        elif plain(title) and role != "label":
            passed_over.append(quote(plain(title)))
    if "d" not in columns and "offset" in columns and ("r" not in columns or "a" not in columns):
        columns["d"] = columns.pop("offset")
    if "r" in columns and "a" not in columns and "d" in columns:
        r_is = choices.ask("The table has r and d but no a, and two notations use those letters in opposite ways.", "r")
        columns["a"], columns["d"] = (columns["r"], columns["d"])[:: 1 if r_is == "a" else -1]
    elif "r" in columns and "d" not in columns:
        choices.assume("Beside a, the column r is read as the offset d.")
        columns["d"] = columns["r"]
    # A table of constants may leave θ out, but then no other column may be it under a name that is not known.
    needed = COLUMNS if passed_over and "offset" not in columns else ("a", "alpha", "d")
    if missing := [role for role in needed if role not in columns]:
        raise KinError(
            f"The table has no column for {listing(missing)}. Its headings are {quote(', '.join(header), 120)}."
        )
    if passed_over:
        choices.assume(f"Not used: the column{'s' * (len(passed_over) > 1)} {listing(passed_over)}.")
    return columns


def _given(grid: Grid, choices: Choices) -> list[str]:
    widths = sorted({len(row) for row in grid.rows})
    if len(widths) > 1:
        raise KinError(f"There is no header, and the rows have from {widths[0]} to {widths[-1]} columns. Add a header.")
    labels = ["i"] * (widths[0] > 4 and has_labels(grid.rows))
    orders = [" ".join(order) for order in permutations(COLUMNS)]
    cause = "The table has no header, so the order of its columns is not known."
    header = re.split(r"[\s,]+", choices.ask(cause, "columns", {order: order for order in orders}).strip())
    header = labels + header if len(header) < widths[0] else header
    if len(header) != widths[0]:
        raise KinError(
            f'The table has {widths[0]} columns, but {len(header)} are named. Name each, or write "-" to skip it.'
        )
    return header
