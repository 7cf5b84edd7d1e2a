import json
from pathlib import Path

import pytest

import drivewright
from tests.machines import gear_pair, write_spec
from tests.workbooks import edited


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def first(tmp_path):
    return drivewright.calc(write_spec(tmp_path, gear_pair()), tmp_path / "out")


def test_a_second_run_replaces_untouched_files(first, tmp_path):
    before = contents(first.folder)
    second = drivewright.calc(write_spec(tmp_path, gear_pair(width=30)), first.folder)
    assert contents(first.folder).keys() == before.keys()
    assert (second.notes, drivewright.calc(second.workbook, tmp_path / "third").parameters["stage1_wheel_width"]) == (
        (),
        30,
    )


def test_an_edited_workbook_is_never_overwritten(first, tmp_path):
    saved = edited(first.workbook, first.workbook, {"stage1_wheel_width": 33}).read_bytes()
    for source, width in ((first.workbook, 33), (tmp_path / "machine.toml", 20), (first.workbook, 33)):
        result = drivewright.calc(source, first.folder)
        assert first.workbook.read_bytes() == saved
        assert (result.workbook.name, result.parameters["stage1_wheel_width"]) == ("parameters_rebuilt.xlsx", width)
    again = edited(result.workbook, result.workbook, {"stage1_wheel_width": 35}).read_bytes()
    assert drivewright.calc(result.workbook, first.folder).workbook.name == "parameters_rebuilt2.xlsx"
    assert result.workbook.read_bytes() == again


def test_other_edited_files_and_the_users_own_are_kept(first, tmp_path):
    (first.folder / "handoff" / "nx.exp").write_text("mine")
    (first.folder / "notes.txt").write_text("also mine")
    drivewright.calc(tmp_path / "machine.toml", first.folder)
    assert (first.folder / "handoff" / "nx_edited1.exp").read_text() == "mine"
    assert (first.folder / "notes.txt").read_text() == "also mine"


def test_an_interrupted_run_leaves_the_earlier_output_whole(first, tmp_path):
    def interrupt(step):
        if step.startswith("Writing"):
            raise KeyboardInterrupt

    before = contents(first.folder)
    with pytest.raises(KeyboardInterrupt):
        drivewright.calc(write_spec(tmp_path, gear_pair(width=30)), first.folder, progress=interrupt)
    assert contents(first.folder) == before


def test_a_file_held_open_leaves_the_earlier_output_whole(first, tmp_path, monkeypatch):
    before, rename = contents(first.folder), Path.rename

    def refuse_the_workbook(path, target):
        if path == first.workbook:
            raise PermissionError(13, "Permission denied", str(path))
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refuse_the_workbook)
    with pytest.raises(drivewright.InputError, match=r"Permission denied: parameters\.xlsx"):
        drivewright.calc(write_spec(tmp_path, gear_pair(width=30)), first.folder)
    assert contents(first.folder) == before


def test_a_manifest_cannot_remove_files_outside_its_folder(first, tmp_path):
    manifest = json.loads((first.folder / ".drivewright.json").read_text())
    (tmp_path / "precious.json").write_bytes((first.folder / "results.json").read_bytes())
    manifest["files"]["../precious.json"] = manifest["files"]["results.json"]
    (first.folder / ".drivewright.json").write_text(json.dumps(manifest))
    drivewright.calc(tmp_path / "machine.toml", first.folder)
    assert (tmp_path / "precious.json").exists()
