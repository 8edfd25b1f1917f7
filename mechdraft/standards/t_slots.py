"""T-slots for clamping bolts (BS 2485, ASME B5.1M)."""

from dataclasses import dataclass

from mechdraft.errors import DesignError
from mechdraft.standards.reading import record, rows
from mechdraft.text.messages import Message, listed

_UNDER_GREATEST_DEPTH = 2


@dataclass(frozen=True)
class TSlot:
    """The recess may be larger than its size by the excess. Depths run from the table to the slot's floor."""

    throat: float
    bolt: str
    recess_width: float
    recess_width_excess: float
    recess_height: float
    recess_height_excess: float
    least_depth: float
    greatest_depth: float

    @property
    def depth(self) -> float:
        """Near the deep end, which leaves the stronger lips."""
        return self.greatest_depth - _UNDER_GREATEST_DEPTH


def t_slots() -> list[TSlot]:
    return [record(TSlot, row) for row in rows("t-slots")]


def t_slot(throat: float) -> TSlot:
    if found := [slot for slot in t_slots() if slot.throat == throat]:
        return found[0]
    raise DesignError(Message("is no standard T-slot: use {}", listed(slot.throat for slot in t_slots())))
