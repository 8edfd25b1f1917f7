"""The quick pass over a line's sizes finds what checking every size in full would."""

import pytest

import mechdraft
from mechdraft.assemblies.rollformer import sizing
from tests.ranges import ordinary_line, slow


# Seed 10 needs roller bearings. Seed 11 needs larger side rolls, and keys under its spacers.
@pytest.mark.parametrize("seed", [6, slow(10), slow(11)])
def test_the_quick_pass_skips_no_size_that_holds(seed, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(sizing._Search, "nearest")
        quick = mechdraft.check(ordinary_line(seed))
    monkeypatch.setattr(sizing._Search, "holding", lambda _: None)
    assert quick.ok
    assert mechdraft.check(ordinary_line(seed)).to_json() == quick.to_json()
