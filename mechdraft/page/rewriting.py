"""Writing changed data into the text of a TOML file. All that is not changed stays, with its comments and order."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, Comment, InlineTable, Item, Null, Table, Trivia

from mechdraft.errors import DesignError
from mechdraft.text.messages import Message

_LONGEST_LINE = 100  # characters: a longer list gets a line for each entry
_TEXT_OR_COMMENT = re.compile(r""""(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*""")


class Row(dict[str, Any]):
    """A table in a list. `origin` is its index in the list of the old data, or None if it is new."""

    def __init__(self, table: Mapping[str, Any], origin: int | None) -> None:
        super().__init__(table)
        self.origin = origin


def rewritten(text: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    """`old` is the data of the text. A value of `new` that is the same object as in `old` is not touched.

    A row that is removed takes its comments along. Any other comment that loses its place goes to the end.
    """
    if new is old:
        return text
    try:
        document = tomlkit.parse(text if text.endswith("\n") else f"{text}\n")
        _update_table(document, old, new, is_root=True)
        result = document.as_string()
        if _canonical(tomllib.loads(result)) == _canonical(new):
            lost = Counter(_comments(text)) - Counter(_comments(result))
            lost -= _gone_with_rows(tomlkit.parse(text), tomlkit.parse(result), old, new)
            return "\n".join([result.rstrip("\n"), *(comment for comment in lost if comment not in result)]) + "\n"
    except (TOMLKitError, tomllib.TOMLDecodeError):
        pass
    raise DesignError(Message("the page cannot write this change into the file's layout: make it in a text editor"))


def _comments(text: str) -> list[str]:
    return [token.rstrip() for token in _TEXT_OR_COMMENT.findall(text) if token.startswith("#")]


def _gone_with_rows(before: Any, after: Any, old: Any, new: Any) -> Counter[str]:
    """Returns the comments that removed rows took along. `before` and `after` are the items of `old` and `new`."""
    if isinstance(old, dict) and isinstance(new, dict):
        changed = (name for name in old if name in new and new[name] is not old[name])
        return sum((_gone_with_rows(before[name], after[name], old[name], new[name]) for name in changed), Counter())
    if isinstance(old, list) and isinstance(new, list) and not set(range(len(old))) <= set(_origins(old, new)):
        return Counter(_comments(before.as_string())) - Counter(_comments(after.as_string()))
    return Counter()


def _canonical(data: Mapping[str, Any]) -> str:
    return json.dumps(data, sort_keys=True, default=str)


def _update_table(table: Any, old: Mapping[str, Any], new: Mapping[str, Any], *, is_root: bool = False) -> None:
    """Lines go into a table's body last, since tomlkit cannot look up its keys after that."""
    for name in (name for name in old if name in new and new[name] is not old[name]):
        if (item := _updated(table[name], old[name], new[name])) is not None:
            table[name] = item
    added, lines = {name: new[name] for name in new if name not in old}, _lines_of(table)
    # At the top, and where all keys are tables, a new table gets a header. Elsewhere it goes on one line.
    has_headers = is_root or (isinstance(table, Table) and table.is_super_table() and lines is not None)
    for name in [name for name, value in added.items() if lines is None or (has_headers and _is_tables(value))]:
        value = added.pop(name)
        table[name] = _headed(value) if lines is not None else _item(value)
    for name in (name for name in old if name not in new):
        _remove(table, name)
    if lines is not None:
        keys = (index for index, (key, item) in enumerate(lines.body) if key and not _has_header(item))
        place = max(keys, default=-1) + 1
        lines.body[place:place] = [_verbatim(f"{_assignment(name, _text(value))}\n") for name, value in added.items()]


def _lines_of(table: Any) -> Container | None:
    """Returns None for a table that has no lines of its own, as one that dotted keys make."""
    if isinstance(table, Table):
        is_dotted = table.is_super_table() and any(key and not _has_header(item) for key, item in table.value.body)
        return None if is_dotted else table.value
    return table if isinstance(table, Container) else None


def _has_header(item: Any) -> bool:
    return isinstance(item, Table | AoT)


def _updated(item: Any, old: Any, new: Any) -> Item | None:
    """Changes the item in place and returns None, or else returns the item that replaces it."""
    if isinstance(item, InlineTable) or not isinstance(new, type(old) if isinstance(old, dict | list) else ()):
        return tomlkit.value(_text(new, item, old))
    if isinstance(new, dict):
        _update_table(item, old, new)
    elif isinstance(item, Array):
        _update_array(item, old, new)
    else:
        _update_headed_rows(item, old, new)
    return None


def _origins(old: list[Any], new: list[Any]) -> list[int | None]:
    """A plain value has no origin. It keeps its place, or is found by its text if the list's length has changed."""
    if len(old) == len(new) or any(isinstance(one, Row) for one in new):
        places = (index if index < len(old) else None for index in range(len(new)))
        return [one.origin if isinstance(one, Row) else place for one, place in zip(new, places, strict=True)]
    before, after = ([str(one).strip("[]") for one in values] for values in (old, new))
    origins: dict[int, int] = {}
    for _, start, end, first, last in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        origins.update(zip(range(first, last), range(start, end), strict=False))
    return [origins.get(index) for index in range(len(new))]


def _update_array(array: Array, old: list[Any], new: list[Any]) -> None:
    origins = _origins(old, new)
    for index in reversed(range(len(old))):
        if index not in origins:
            del array[index]
    for index, (origin, value) in enumerate(zip(origins, new, strict=True)):
        if origin is None:
            array.insert(index, _item(value))
        elif not _is_same(value, old[origin]):
            array[index] = tomlkit.value(_text(value, array[index], old[origin]))


def _update_headed_rows(rows: AoT, old: list[Any], new: list[Any]) -> None:
    """The comments at the end of a row are about what follows, so they stay when the row goes."""
    origins, before = _origins(old, new), list(rows.body)
    tails = [_cut_tail(row) for row in before]
    rows.body.clear()
    passed = 0
    for origin, value in zip(origins, new, strict=True):
        row = _headed(value) if origin is None else before[origin]
        assert isinstance(row, Table)
        if origin is None:
            gap = "\n" * bool(rows.body)
        else:
            _update_table(row, old[origin], value)
            comments = "".join(tail for tail in tails[passed:origin] if tail.strip())
            gap, passed = comments or "\n" * bool(rows.body), origin
        row.trivia.indent = gap + row.trivia.indent.lstrip("\n")
        rows.body.append(row)
    comments = "".join(tail for tail in tails[passed:-1] if tail.strip())
    rows.body[-1].value.body.append(_verbatim(comments + tails[-1]))


def _cut_tail(table: Table) -> str:
    """Takes out the comments and blank lines after a table's last key, and returns them."""
    body, tail = table.value.body, ""
    while body and body[-1][0] is None:
        tail = body.pop()[1].as_string() + tail
    return _cut_tail(last) + tail if body and isinstance(last := body[-1][1], Table) else tail


def _remove(table: Any, name: str) -> None:
    """A key that has a comment is commented out, so that the comment is not lost."""
    lines = _lines_of(table)
    if lines is None or (isinstance(table, Table) and table.is_super_table()):
        del table[name]
        return
    for index, (key, item) in enumerate(lines.body):
        if key and key.key == name:
            alone = tomlkit.document()
            alone.body.append((key, item))
            text = alone.as_string()
            disabled = "".join(line if line.strip()[:1] in "#" else f"# {line}" for line in text.splitlines(True))
            lines.body[index] = _verbatim(disabled) if "#" in text else (None, Null())


def _verbatim(text: str) -> tuple[None, Comment]:
    return None, Comment(Trivia(comment=text, trail=""))


def _is_tables(value: Any) -> bool:
    return isinstance(value[0] if isinstance(value, list) else value, dict)


def _is_same(new: Any, old: Any) -> bool:
    if isinstance(new, dict) and isinstance(old, dict):
        return new.keys() == old.keys() and all(new[name] is old[name] for name in new)
    return new is old


def _headed(value: Any) -> Item:
    """Returns a new table, or list of tables, that is written under a [header]."""
    if isinstance(value, list):
        rows = tomlkit.aot()
        for row in value:
            rows.append(_headed(row))
        return rows
    holds_tables = bool(value) and all(isinstance(entry, dict) for entry in value.values())
    table = tomlkit.table(holds_tables)
    for name, entry in value.items():
        table[name] = _headed(entry) if holds_tables else _item(entry)
    return table


def _item(value: Any) -> Item:
    return tomlkit.value(_text(value))


def _text(value: Any, item: Any = None, old: Any = None) -> str:
    """Returns a value as TOML. The keys of an inline table that has been there stay as its `item` has them."""
    if isinstance(value, dict):
        kept = {name: item[name] for name in old if name in value} if isinstance(item, InlineTable) else {}
        texts = {name: _kept_text(value[name], one, old[name]) for name, one in kept.items()}
        texts |= {name: _text(entry) for name, entry in value.items() if name not in kept}
        return f"{{ {', '.join(_assignment(*entry) for entry in texts.items())} }}" if texts else "{}"
    if isinstance(value, list):
        entries = [_text(entry) for entry in value]
        line = f"[{', '.join(entries)}]"
        return line if len(line) <= _LONGEST_LINE else "[\n" + "".join(f"  {entry},\n" for entry in entries) + "]"
    return str(value) if isinstance(value, float) else str(tomlkit.item(value).as_string())


def _kept_text(value: Any, item: Any, old: Any) -> str:
    return str(tomlkit.item(item).as_string()) if value is old else _text(value, item, old)


def _assignment(name: str, text: str) -> str:
    return f"{tomlkit.key(name).as_string()} = {text}"
