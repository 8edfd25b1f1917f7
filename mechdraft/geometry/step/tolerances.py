"""Sizes with limits, datums and geometric tolerances on the faces of an AP242 file.

They are written as text, as the colours are. Each deviation then has its own sign, and a common datum stays one datum.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from mechdraft.standards.fits import Limits, split_class

# Faces, by their places in the solid's own order.
Faces: TypeAlias = tuple[int, ...]

_ENTITIES = {"run-out": "CIRCULAR_RUNOUT", "squareness": "PERPENDICULARITY"}  # the others go by their own names
_DATUM_OPTIONAL = ("position",)  # these take a datum only as a complex entity


@dataclass(frozen=True)
class Dimension:
    """A size of the `first` faces, or a distance from them to the `second`. `name` is the format's own word for it."""

    name: str
    value: float
    limits: Limits | None
    first: Faces
    second: Faces = ()


@dataclass(frozen=True)
class Frame:
    """A geometric tolerance on faces, or on the axis or middle plane of a dimension. Two `datums` are a common one."""

    characteristic: str
    value: float
    datums: tuple[str, ...]
    target: Faces | Dimension


@dataclass(frozen=True)
class FaceTolerances:
    dimensions: tuple[Dimension, ...] = ()
    datums: tuple[tuple[str, Faces], ...] = ()
    frames: tuple[Frame, ...] = ()


def with_tolerances(text: str, tolerances: FaceTolerances) -> str:
    """Returns the text of a file of one solid, with the tolerances added."""
    body, _, end = text.rpartition("ENDSEC;")
    writer = _Writer(body)
    sizes = {dimension: writer.dimension(dimension) for dimension in dict.fromkeys(tolerances.dimensions)}
    datums = {letter: writer.datum(letter, faces) for letter, faces in tolerances.datums}
    references = dict.fromkeys(frame.datums for frame in tolerances.frames if frame.datums)
    systems = {letters: writer.datum_system([datums[letter] for letter in letters]) for letters in references}
    for frame in tolerances.frames:
        if not isinstance(on := frame.target, Dimension):
            target = writer.aspect(on)
        else:
            target = writer.aspect((*on.first, *on.second)) if on.second else sizes[on]
        writer.frame(frame, target, systems.get(frame.datums))
    return f"{body}{''.join(writer.lines)}ENDSEC;{end}"


class _Writer:
    """Each method adds entities, and returns the number of the one that stands for them."""

    def __init__(self, body: str) -> None:
        self.lines: list[str] = []
        self._last = int(body.rpartition("\n#")[2].partition(" ")[0])
        self._aspects: dict[Faces, str] = {}
        shells = re.findall(r"= CLOSED_SHELL\('',\s*\(([^)]*)\)", body)
        self._faces = re.findall(r"#\d+", ",".join(shells))
        self._shape = re.findall(r"(#\d+) = PRODUCT_DEFINITION_SHAPE\(", body)[0]
        self._solid, self._context = re.findall(
            r"(#\d+) = ADVANCED_BREP_SHAPE_REPRESENTATION\('',\s*\([^)]*\),\s*(#\d+)", body
        )[0]
        self._millimetre = re.findall(r"(#\d+) = \(\s*LENGTH_UNIT\(\)", body)[0]

    def aspect(self, faces: Faces) -> str:
        if faces not in self._aspects:
            if len(faces) == 1:
                self._aspects[faces] = self._on_faces(f"SHAPE_ASPECT('','',{self._shape},.T.)", faces)
            else:
                whole = self._aspects[faces] = self._add(f"COMPOSITE_SHAPE_ASPECT('','',{self._shape},.T.)")
                for face in faces:
                    self._add(f"SHAPE_ASPECT_RELATIONSHIP('','',{whole},{self.aspect((face,))})")
        return self._aspects[faces]

    def dimension(self, dimension: Dimension) -> str:
        first = self.aspect(dimension.first)
        size = self._add(
            f"DIMENSIONAL_LOCATION('{dimension.name}','',{first},{self.aspect(dimension.second)})"
            if dimension.second
            else f"DIMENSIONAL_SIZE({first},'{dimension.name}')"
        )
        values, limits, ranges = {"nominal value": dimension.value}, dimension.limits, []
        if limits and limits.lower <= 0 <= limits.upper:
            ranges.append(f"TOLERANCE_VALUE({self._length(limits.lower)},{self._length(limits.upper)})")
        elif limits:
            # Programs on Open CASCADE misread two deviations of one sign, as k6 and f7 have. They read limits well.
            values |= {"lower limit": dimension.value + limits.lower, "upper limit": dimension.value + limits.upper}
        if limits and limits.name:
            letters, grade = split_class(limits.name)
            ranges.append(f"LIMITS_AND_FITS('{letters}','{'hole' if letters.isupper() else 'shaft'}','{grade}','')")
        items = ",".join(self._named_length(name, value) for name, value in values.items())
        stated = self._add(f"SHAPE_DIMENSION_REPRESENTATION('',({items}),{self._context})")
        self._add(f"DIMENSIONAL_CHARACTERISTIC_REPRESENTATION({size},{stated})")
        for one in ranges:
            self._add(f"PLUS_MINUS_TOLERANCE({self._add(one)},{size})")
        return size

    def datum(self, letter: str, faces: Faces) -> str:
        feature = self._on_faces(f"DATUM_FEATURE('','',{self._shape},.T.)", faces)
        datum = self._add(f"DATUM('','',{self._shape},.F.,'{letter}')")
        self._add(f"SHAPE_ASPECT_RELATIONSHIP('','',{feature},{datum})")
        return datum

    def datum_system(self, datums: Sequence[str]) -> str:
        base = datums[0]
        if len(datums) > 1:
            elements = [self._add(f"DATUM_REFERENCE_ELEMENT('','',{self._shape},.F.,{one},$)") for one in datums]
            base = f"COMMON_DATUM_LIST(({','.join(elements)}))"
        compartment = self._add(f"DATUM_REFERENCE_COMPARTMENT('','',{self._shape},.F.,{base},$)")
        return self._add(f"DATUM_SYSTEM('','',{self._shape},.F.,({compartment}))")

    def frame(self, frame: Frame, target: str, system: str | None) -> str:
        entity = f"{_ENTITIES.get(frame.characteristic, frame.characteristic.upper())}_TOLERANCE"
        common = f"'','',{self._length(frame.value)},{target}"
        if system and frame.characteristic in _DATUM_OPTIONAL:
            referring = f"GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(({system}))"
            return self._add(f"( GEOMETRIC_TOLERANCE({common}) {referring} {entity}() )")
        return self._add(f"{entity}({common},({system}))" if system else f"{entity}({common})")

    def _on_faces(self, entity: str, faces: Iterable[int]) -> str:
        aspect = self._add(entity)
        for face in faces:
            self._add(f"GEOMETRIC_ITEM_SPECIFIC_USAGE('','',{aspect},{self._solid},{self._faces[face]})")
        return aspect

    def _named_length(self, name: str, value: float) -> str:
        measure = f"MEASURE_REPRESENTATION_ITEM() MEASURE_WITH_UNIT({self._millimetres(value)})"
        return self._add(f"( LENGTH_MEASURE_WITH_UNIT() {measure} REPRESENTATION_ITEM('{name}') )")

    def _length(self, value: float) -> str:
        return self._add(f"LENGTH_MEASURE_WITH_UNIT({self._millimetres(value)})")

    def _millimetres(self, value: float) -> str:
        return f"LENGTH_MEASURE({f'{round(value, 7) + 0.0:.7f}'.rstrip('0')}),{self._millimetre}"

    def _add(self, entity: str) -> str:
        self._last += 1
        self.lines.append(f"#{self._last} = {entity};\n")
        return f"#{self._last}"
