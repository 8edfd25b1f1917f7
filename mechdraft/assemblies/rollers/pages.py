"""Sharing the stations of a long line between sheets."""

import math
from collections.abc import Sequence
from typing import TypeVar

Entry = TypeVar("Entry")


def pages_of(entries: Sequence[Entry], most: int) -> list[Sequence[Entry]]:
    """Returns as few pages as hold them, evenly filled."""
    size = math.ceil(len(entries) / math.ceil(len(entries) / most))
    return [entries[start : start + size] for start in range(0, len(entries), size)]


def page_name(name: str, number: int) -> str:
    return f"{name}-{number:02}" if number > 1 else name
