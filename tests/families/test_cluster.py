"""A cluster that cannot do our work says so. It runs on this computer's loopback."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import distributed
import pytest

import mechdraft
from mechdraft.families import cluster as ours


@pytest.fixture
def client(tmp_path):
    (tmp_path / "t.csv").write_text("name\na\n")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def refusal(run, client):
    outcome = run("family", "washer", "t.csv", "--scheduler", client.scheduler.address)
    assert (outcome.code, Path("out").exists()) == (3, False)
    return outcome.error


def test_a_worker_with_other_code_or_none_is_refused(run, client):
    def edit():
        from mechdraft.packs import code_digest

        code_digest.code_digest = lambda: "another"

    client.run(edit)
    assert "has other mechdraft code" in refusal(run, client)
    client.run(lambda: sys.modules.update({"mechdraft.packs.code_digest": None}))
    assert "has other mechdraft code" in refusal(run, client)


def test_another_version_of_dask_is_refused(run, client):
    def pretend():
        packages = distributed.versions.get_package_info
        distributed.versions.get_package_info = lambda names: packages(names) | {"distributed": "2024.8.0"}

    client.run(pretend)
    assert "distributed 2024.8.0, and this computer has" in refusal(run, client)


def test_the_loss_of_the_last_worker_is_said(run, client, monkeypatch):
    wait = ours._first_done

    def after_the_loss(*arguments):
        monkeypatch.setattr(ours, "_TIMEOUT", 0.5)
        client.retire_workers(list(client.nthreads()), close_workers=True)
        return wait(*arguments)

    def slow_down():
        from mechdraft.families import orders

        orders.build = lambda *_, **__: time.sleep(3)

    client.run(slow_down)
    monkeypatch.setattr(ours, "_first_done", after_the_loss)
    assert "has had no worker" in refusal(run, client)


def test_the_digest_follows_the_code_but_not_its_line_ends(tmp_path):
    copy = shutil.copytree(Path(mechdraft.__file__).parent, tmp_path / "mechdraft")

    def digest():
        code = "from mechdraft.packs.code_digest import code_digest; print(code_digest(), end='')"
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)

    table = copy / "standards/tables/materials.csv"
    table.write_bytes(table.read_bytes().replace(b"\n", b"\r\n"))
    assert digest() == ours.code_digest()
    table.write_bytes(table.read_bytes().replace(b"900", b"901"))
    assert digest() != ours.code_digest()
