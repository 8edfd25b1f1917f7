"""A rebuild keeps what has not changed, and gives the same bytes as a fresh build."""

import json
import pickle
import shutil
import zipfile

import pytest

import mechdraft
from mechdraft.packs.drafting import LayingOut
from mechdraft.packs.modelling import Assembling, Modelling, Shading
from tests.reading import texts, title_fields

DATED = {"sheet.date": "2026-01-01", "mesh.tolerance": 0.1}


def build(out, example="washer", only=None, **keys):
    keys = {key.replace("__", "."): value for key, value in keys.items()}
    return mechdraft.build(mechdraft.load(example, DATED | keys), out, only=only, jobs=1, force=True)


def differences(first, second):
    """Only the report says what has changed since the build before."""
    assert first.files == second.files
    names = (name for name in first.files if name != "report.html" or not (first.changes or second.changes))
    return [name for name in names if (first.folder / name).read_bytes() != (second.folder / name).read_bytes()]


@pytest.fixture
def done(monkeypatch):
    """The work that is carried out."""
    works = []
    for kind in Modelling, LayingOut, Assembling, Shading:

        def run(self, *arguments, original=kind.run):
            works.append(getattr(self, "part", None) or type(self).__name__)
            return original(self, *arguments)

        monkeypatch.setattr(kind, "run", run)
    return works


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    return build(tmp_path_factory.mktemp("pair"), "transmission")


def test_a_new_material_changes_only_the_files_that_name_it(pair, tmp_path, done):
    folder = shutil.copytree(pair.folder, tmp_path / pair.name)
    before = {name: (folder / name).stat().st_mtime_ns for name in pair.files}
    result = build(tmp_path, "transmission", washer__material="S235JR")
    assert done == []
    renewed = {name for name in result.files if "/" in name and (folder / name).stat().st_mtime_ns != before[name]}
    assert renewed == {"dxf/washer.dxf", "pdf/washer.pdf", "dxf/assembly.dxf", "pdf/assembly.pdf"}
    assert title_fields(folder / "dxf/washer.dxf")["MATERIAL"] == "S235JR"
    assert "S235JR" in texts(folder / "dxf/assembly.dxf")


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        {"washer__material": "S235JR"},
        {"washer__thickness": 13},
        {"sheet__language": "fr"},
        {"sheet__revision": "B", "sheet__date": "2026-02-02"},
        {"model__size": "middle", "model__schema": "AP242"},
        {"mesh__tolerance": 0.05},
        {"motor__power": 300},
    ],
)
def test_a_rebuild_has_the_bytes_of_a_fresh_build(pair, tmp_path, keys):
    shutil.copytree(pair.folder, tmp_path / "again" / pair.name)
    again, fresh = (build(tmp_path / name, "transmission", **keys) for name in ("again", "fresh"))
    assert differences(again, fresh) == []
    assert differences(again, pair) != []


@pytest.mark.slow
def test_a_new_size_redoes_its_part_and_the_assembly(pair, tmp_path, done):
    shutil.copytree(pair.folder, tmp_path / pair.name)
    build(tmp_path, "transmission", washer__outer_diameter=131)
    assert sorted(done) == ["Assembling", "LayingOut", "LayingOut", "Shading", "washer"]


@pytest.mark.parametrize("name", ["step/washer.step", "stl/washer.stl", "cam/washer.dxf", "dxf/washer.dxf"])
def test_a_file_that_was_edited_or_deleted_is_made_again(tmp_path, name):
    path = build(tmp_path).folder / name
    content = path.read_bytes()
    for spoil in lambda: path.write_bytes(content[:-1] + b"!"), path.unlink:
        spoil()
        build(tmp_path)
        assert path.read_bytes() == content


def test_the_last_good_pack_shares_no_file_with_the_failed_one(tmp_path):
    assert build(tmp_path, "key", "cam", key__length=56).ok
    failed = build(tmp_path, "key", "cam", key__length=56, key__torque=5000)
    content = (failed.folder / "cam/key.dxf").read_bytes()
    with (failed.folder / "cam/key.dxf").open("ab") as file:
        file.write(b"mine")
    assert not failed.ok and (failed.folder / "last-good/cam/key.dxf").read_bytes() == content


def test_a_warning_is_given_again(tmp_path):
    first, second = (build(tmp_path, only="dxf", sheet__author="李") for _ in range(2))
    assert first.warnings == second.warnings != []


def rewrite(store, change):
    with zipfile.ZipFile(store) as archive:
        entries = {name: change(archive.read(name)) for name in archive.namelist()}
    with zipfile.ZipFile(store, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)


def with_keys(**keys):
    return lambda content: json.dumps(json.loads(content) | keys)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda store: store.write_bytes(store.read_bytes()[:500]),
        lambda store: store.write_bytes(bytes(reversed(store.read_bytes()[:900])) + store.read_bytes()[900:]),
        lambda store: store.write_bytes(pickle.dumps(Trap())),
        lambda store: rewrite(store, lambda _: pickle.dumps(Trap())),
        lambda store: rewrite(store, lambda _: "[" * 100_000),
        lambda store: rewrite(store, with_keys(files={"../outside.txt": "0"})),
        lambda store: rewrite(store, with_keys(files={})),
        lambda store: rewrite(store, with_keys(mesh="</script>", sheets=[[]], png="?")),
        lambda store: rewrite(store, with_keys(mesh="", sheets=[], volume=-1)),
    ],
)
def test_a_damaged_store_changes_nothing(tmp_path, spoil):
    fresh = build(tmp_path / "fresh")
    spoil(shutil.copytree(fresh.folder, tmp_path / "again" / fresh.name) / ".rebuild")
    assert differences(build(tmp_path / "again"), fresh) == []


def test_a_stored_sheet_that_is_no_sheet_is_refused_and_the_pack_stays(tmp_path):
    folder = build(tmp_path).folder
    rewrite(folder / ".rebuild", with_keys(sheets=[['[["A4","<script>",1],1,[],[],[]]']]))
    with pytest.raises(mechdraft.SetupError, match=r"\.rebuild is damaged: delete that file"):
        build(tmp_path)
    assert (folder / "dxf/washer.dxf").exists()
