"""Chooses one place for each annotation of a view, out of those that it offers.

Every place has a price, and what it would touch adds penalties. Annotations take their cheapest place in turn.
Those that ended up in someone's way then choose again, knowing where all the others are.
If some still fare badly, all start anew with those first, and the cheapest outcome is kept.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

import numpy as np

from mechdraft.drawings.marks import Mark
from mechdraft.drawings.penalties import CLASH, Footprints, Ground, spoils_own_text
from mechdraft.drawings.scene import Layout, Place, Scene

_ROUNDS = 3
_RESTARTS = 3
_HARDSHIP = 25.0  # paid over the best price, it is worth a new start
_FIRST_BATCH, _LARGEST_BATCH = 4, 64


class Placer:
    """It remembers what it has worked out, so that a second, `snug` arrangement costs little."""

    def __init__(self, scene: Scene, offers: Iterable[Iterable[Place]]) -> None:
        ground = Ground(scene)
        by_price = (sorted(places, key=attrgetter("price")) for places in offers)
        # One that offers no place is left out, for the sheet check to report.
        self._annotations = [_Annotation(places, ground) for places in by_price if places]

    def marks(self, *, snug: bool) -> list[Mark]:
        order, best, least = self._annotations, list[Layout](), np.inf
        for _ in range(_RESTARTS + 1):
            paid = _settle(order, snug)
            if sum(paid) < least:
                best, least = [one.chosen.layout for one in self._annotations if one.chosen], sum(paid)
            hardships = {one: price - one.best_alone(snug) for one, price in zip(order, paid, strict=True)}
            unhappy = sorted((one for one in order if hardships[one] > _HARDSHIP), key=lambda one: -hardships[one])
            if order[: len(unhappy)] == unhappy:
                break
            order = unhappy + [one for one in order if one not in unhappy]
        return [mark for layout in best for mark in layout.all_marks()]


@dataclass(eq=False)
class _Choice:
    layout: Layout
    footprint: Footprints

    @cached_property
    def is_sound(self) -> bool:
        return not spoils_own_text(self.layout)


class _Batch:
    """Some of an annotation's places, drawn, and priced as if it had the view to itself."""

    def __init__(self, places: Sequence[Place], ground: Ground) -> None:
        self._layouts = [place.draw() for place in places]
        self._footprints = Footprints.of(self._layouts)
        inside = [layout.at_home_inside for layout in self._layouts]
        at_ease = [place.price for place in places] + ground.charged_to(self._footprints, inside)
        self.prices = {False: at_ease, True: at_ease + ground.sprawl(self._footprints)}
        self._choices: dict[int, _Choice] = {}

    def cheapest(self, others: Footprints | None, snug: bool, under: float) -> tuple[float, _Choice] | None:
        if not len(hopeful := (self.prices[snug] < under).nonzero()[0]):
            return None
        totals = self.prices[snug][hopeful] + (others.charged_to(self._footprints.taken(hopeful)) if others else 0)
        for rank in totals.argsort(kind="stable"):
            if totals[rank] >= under:
                break
            if (choice := self._choice(hopeful[rank])).is_sound:
                return totals[rank], choice
            for prices in self.prices.values():
                prices[hopeful[rank]] = np.inf
        return None

    def _choice(self, index: int) -> _Choice:
        if index not in self._choices:
            self._choices[index] = _Choice(self._layouts[index], self._footprints.taken(np.array([index])).prepared())
        return self._choices[index]


@dataclass(eq=False)
class _Annotation:
    places: list[Place]
    ground: Ground
    batches: dict[int, _Batch] = field(default_factory=dict)
    chosen: _Choice | None = None

    def best_alone(self, snug: bool) -> float:
        """What it would pay with the view to itself, as far as its places have been worked out."""
        return min(CLASH, *(float(batch.prices[snug].min()) for batch in self.batches.values()))

    def choose(self, everyone: Sequence["_Annotation"], snug: bool) -> float:
        """Moves to its cheapest place among the others, and says what it pays there in all."""
        placed = [other.chosen.footprint for other in everyone if other.chosen and other is not self]
        others, least, start = Footprints.joined(placed) if placed else None, np.inf, 0
        while start < len(self.places) and self.places[start].price < least:
            end = start + min(max(start, _FIRST_BATCH), _LARGEST_BATCH)
            if start not in self.batches:
                self.batches[start] = _Batch(self.places[start:end], self.ground)
            if found := self.batches[start].cheapest(others, snug, least):
                least, self.chosen = found
            start = end
        return least if self.chosen else CLASH


def _settle(order: Sequence[_Annotation], snug: bool) -> list[float]:
    """From an empty view, all choose in turn until none would move. Returns what each pays."""
    paid, unmoved = [CLASH] * len(order), 0
    for annotation in order:
        annotation.chosen = None
    for turn in range(_ROUNDS * len(order)):
        index = turn % len(order)
        before = order[index].chosen
        paid[index] = order[index].choose(order, snug)
        unmoved = unmoved + 1 if order[index].chosen is before else 1
        if unmoved == len(order):
            break
    return paid


class Precedents: ...
