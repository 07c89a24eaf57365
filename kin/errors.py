"""The one error that bad input raises."""

from __future__ import annotations

from collections.abc import Sequence


class KinError(ValueError):
    """Bad input. The message gives the place, the cause and the way out.

    `field` says which input is at fault, such as "rows.2.alpha", so that a form can mark it. Where several
    inputs are at fault, the message is the first one's and `problems` holds them all.
    """

    def __init__(self, message: str, field: str = "", others: Sequence[KinError] = ()) -> None:
        super().__init__(message)
        self.field = field
        self.problems: tuple[KinError, ...] = (self, *others)


def quote(value: object, longest: int = 40) -> str:
    """A user's text in quotation marks, cut short enough to stand in a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[: longest + 1])
    return f'"{text}"' if len(text) <= longest else f'"{text[:longest]}…"'


def listing(items: Sequence[str], last: str = "and") -> str:
    """Words as a sentence lists them.

    >>> listing(["a", "b", "c"])
    'a, b and c'
    """
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
