"""Telling a beginner what could not be read, and where."""

import math
from collections.abc import Iterable

_CONTEXT = 30


class Unreadable(ValueError):
    """Text that is not mathematics we can read. Its message is written for the person who typed it.

    `rewrites` are what may have been meant, each to stand in place of `text`. They may still be unreadable.
    """

    reached: float = -1
    """How far the reading got. Of all that were tried, the one that got furthest knows best what is wrong."""

    def __init__(self, message: str = "", text: str = "", rewrites: Iterable[str] = (), at: int | None = None) -> None:
        super().__init__(message if at is None else f"{message} {_pointer(text, at)}")
        self.text, self.rewrites = text, tuple(rewrites)


class Ambiguous(Unreadable):
    """Text that can be read in two ways."""

    reached = math.inf


def edited(text: str, *edits: tuple[int, int, str]) -> str:
    """The text with new pieces put in, each between two places."""
    for start, end, piece in sorted(edits, reverse=True):
        text = text[:start] + piece + text[end:]
    return text


def shown(typed: str, longest: int = 80) -> str:
    """Typed text between backticks, where it cannot turn into markup."""
    text = "".join(letter if letter.isprintable() else " " for letter in typed.replace("`", "'"))
    return f"`{(text if len(text) <= longest else text[:longest] + '…') or ' '}`"


def _pointer(text: str, place: int) -> str:
    """The text around `place`, with a mark just before that character."""
    start, end = max(0, place - _CONTEXT), place + _CONTEXT
    before = ("…" if start else "") + text[start:place]
    after = text[place:end] + ("…" if end < len(text) else "")
    return f"Look at the ▸ in {shown(before + '▸' + after)}."
