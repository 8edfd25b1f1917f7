"""What the page shows of a draft as one types: sized values, checks, sketches and plots, or else its errors."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from mechdraft.assemblies.machine import Machine, sized
from mechdraft.designs.as_built import toml_data
from mechdraft.designs.opening import open_design
from mechdraft.errors import Reported
from mechdraft.page.drafts import Draft, design_of, parsed
from mechdraft.page.entries import entries_of
from mechdraft.page.form import form_of
from mechdraft.page.problems import Place, place_of, problem
from mechdraft.page.sketches import plots_of, sketches_of
from mechdraft.reports.figures import digits_for, used_share
from mechdraft.reports.labels import label_of
from mechdraft.reports.results import Result
from mechdraft.reports.summary import MainSize, by_margin, main_sizes, tightest, utilisation
from mechdraft.text.messages import Language, Message, Words, say, significant

_SIZE_DIGITS = 5
_FIRST_CHECKS = 8  # shown beside those that fail, until the user asks for all


def preview(draft: Draft, path: Path) -> dict[str, Any]:
    """`text` is the file as it would be saved, or None if it cannot be. With `problems`, there are no results."""
    language, text = draft.language, None
    try:
        text = draft.edited()
        design = design_of(text, path)
        machine = sized(design)
    except Reported as error:
        data = parsed(text or draft.text)
        return {
            "text": text,
            "problems": [problem(line, form_of(data["kind"]), data, language) for line in error.lines],
        }
    result = Result(design.kind, design.name or design.kind, machine.calculation, machine.items).translated(language)
    checks, sketches = by_margin(result.checks), sketches_of(design, machine)
    first = tightest(checks, _FIRST_CHECKS)
    return {
        "text": text,
        "problems": [],
        "name": result.name,
        "ok": result.ok,
        "verdict": say(_verdict(result), language),
        "warnings": result.warnings,
        "sized": dict(_sized(parsed(text), machine, result)),
        "sizes": [_size(size, language) for size in main_sizes(result)],
        "checks": [_check(check, language) | {"first": check in first or not check["ok"]} for check in checks],
        "sketches": [{"title": say(one.title, language), "svg": one.canvas.svg(language)} for one in sketches],
        "plots": [
            {"title": say(title, language), "graphs": [graph.svg(language) for graph in graphs]}
            for title, graphs in plots_of(machine)
        ],
    }


def example_picture(name: str) -> str:
    """Returns the first sketch of a bundled example, for the gallery."""
    design = open_design(name, {}).design({})
    return next(sketches_of(design, sized(design))).canvas.svg(None)


def _verdict(result: Result) -> Message:
    checks = result.checks
    if failed := sum(not check["ok"] for check in checks):
        return Message("{} of {} checks fail", failed, len(checks))
    return Message("Every check holds") if checks else Message("Nothing to check")


def _check(check: Mapping[str, Any], language: Language) -> dict[str, Any]:
    digits, relation = digits_for(check), "≤" if check["relation"] == "<=" else "≥"
    figures = _amount(check["value"], "", digits), relation, _amount(check["limit"], check["unit"], digits)
    inputs = (Message("{} = {}", name, _amount(one["value"], one["unit"])) for name, one in check["inputs"].items())
    return {
        "key": check["name"],
        "label": say(label_of(check["name"]), language),
        "ok": check["ok"],
        "used": utilisation(check),
        "percent": say(Message("{}%", used_share(utilisation(check))), language),
        "figures": " ".join(say(figure, language) for figure in figures),
        "formula": check["formula"],
        "inputs": [say(one, language) for one in inputs],
        "remedy": check["remedy"],
    }


def _size(size: MainSize, language: Language) -> dict[str, str]:
    return {
        "key": size.name,
        "label": say(size.label, language),
        "value": say(_amount(size.value, size.unit), language),
    }


def _amount(value: float | str, unit: str, digits: int = _SIZE_DIGITS) -> Words:
    figure = value if isinstance(value, str) else significant(value, digits)
    return Message("{}{}", figure, unit) if unit in ("", "°") else Message("{} {}", figure, unit)


def _sized(data: Mapping[str, Any], machine: Machine, result: Result) -> Iterator[tuple[str, Any]]:
    """Yields the entries that sizing chose, by their dotted keys.

    A result with the name and unit of a key that has no default counts too. A check does not: a key of that name is
    its limit.
    """
    top, units = Place("", form_of(result.kind), data), result.units
    checked = {check["name"] for check in result.checks}
    yield "name", result.name
    for name, value in result.values.items():
        place = place_of(name, top)
        if place and name not in checked and _is_sized_in(place, units[name]) and not isinstance(value, str):
            yield place.key, entries_of(place.field, value)
    for name, value in machine.sized_keys.items():
        if value is not None and (place := place_of(name, top)):
            yield place.key, entries_of(place.field, toml_data(value, defaults=False))


def _is_sized_in(place: Place, unit: str) -> bool:
    key = place.field.key
    return key is not None and not key.is_list and (key.unit, key.default, place.data) == (unit, None, None)
