import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import drivewright
from _drivewright.cad.model import Part
from _drivewright.cad.recipes import Cylinder
from _drivewright.calc.core.materials import PLAIN_STEEL
from _drivewright.exports.step.reader import read_assembly
from _drivewright.exports.step.writer import write_part_step
from _drivewright.pipeline.stages import designs, models
from _drivewright.pipeline.stages.run import calculated
from _drivewright.pipeline.stages.workers import Workers
from _drivewright.pipeline.storage.cache import Cache, key_of
from _drivewright.pipeline.storage.fingerprint import GEOMETRY_SOURCES
from tests.machines import gear_pair, write_spec
from tests.workbooks import edited

PAIR = gear_pair((14, 17), 3, 0, 12)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DRIVEWRIGHT_CACHE", str(tmp_path / "cache"))
    return Cache()


def test_a_key_follows_the_dimensions_and_the_code(monkeypatch):
    key = key_of(Cylinder(0, 10.0, "z", 0, 0.3))
    assert key == key_of(Cylinder(0, 10.0, "z", 0, 0.1 + 0.2)) != key_of(Cylinder(0, 10.0, "z", 0, 0.300001))
    monkeypatch.setattr("_drivewright.pipeline.storage.cache.geometry_version", lambda: "another")
    assert key != key_of(Cylinder(0, 10.0, "z", 0, 0.3))


def test_a_key_covers_all_the_source_that_solids_and_their_checks_run():
    """What they import from elsewhere is types and the records of checks, which no entry holds."""
    root = Path(__file__).parents[3]
    sources = [
        path for name in GEOMETRY_SOURCES for path in (root / name, *(root / name).rglob("*.py")) if path.is_file()
    ]
    # The model of an assembly names many elements, but only to hold them.
    texts = (path.read_text(encoding="utf-8") for path in sources if path != root / "cad" / "model.py")
    imported = {name for text in texts for name in re.findall(r"from _drivewright\.([\w.]+) import", text)}
    outside = {name for name in imported if root / f"{name.replace('.', '/')}.py" not in sources}
    assert outside == {
        *(f"calc.core.{name}" for name in ("arrays", "checks", "errors", "materials")),
        "calc.train.design",
    }


def test_parts_of_one_shape_are_modelled_once_and_keep_their_names(cache, tmp_path):
    steps, parts = (
        [],
        {name: Part(name, Cylinder(0, 10, "z", 0, 20), PLAIN_STEEL, (0, 0, 0)) for name in ("pin", "peg")},
    )
    found, faults = models.Modeller(Workers(0), cache, steps.append).models(parts)
    assert (steps, faults) == (["Modelled part 1 of 1: peg"], [])
    for name, model in found.items():
        write_part_step(name, model.step, "test", tmp_path / "a.step")
        assert [part.product for part in read_assembly(tmp_path / "a.step")[1]] == [name]


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"?", lambda b: b + b"!"])
def test_a_damaged_entry_is_a_miss(cache, damage):
    cache.put(key_of(1), b"a solid")
    assert cache.get(key_of(1)) == b"a solid"
    (entry,) = cache.folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.get(key_of(1)) is None


def test_a_reader_never_sees_half_of_a_write(cache):
    contents = [bytes([number]) * 300_000 for number in range(4)]
    cache.put(key_of(1), contents[0])

    def write_and_read(content):
        cache.put(key_of(1), content)
        return cache.get(key_of(1))

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_and_read, contents * 25)) <= set(contents)
    assert len(list(cache.folder.iterdir())) == 1


def test_trimming_drops_what_was_used_longest_ago_and_no_other_file(cache):
    for number in range(4):
        cache.put(key_of(number), bytes(100_000))
        os.utime(cache.folder / f"{key_of(number)}.entry", (number, number))
    (cache.folder / "mine.txt").write_text("mine")
    cache.get(key_of(0))
    cache.trim(250_000)
    assert [cache.get(key_of(number)) is not None for number in range(4)] == [True, False, False, True]
    assert (cache.folder / "mine.txt").exists()


def test_a_cache_that_cannot_be_written_keeps_nothing(cache):
    cache.folder.write_text("a file in the folder's place")
    cache.put(key_of(1), b"a solid")
    cache.trim()
    assert cache.get(key_of(1)) is None


@pytest.mark.slow
def test_a_spec_is_sized_once_until_it_or_its_table_or_the_program_changes(cache, tmp_path, monkeypatch):
    def run():
        steps = []
        record = calculated(spec, steps.append)
        return len(steps) > 1, {name: each.value for name, each in record.parameters.items()}

    spec = drivewright.new("cambox", tmp_path / "cambox.toml")
    (first, found), (second, recalled) = run(), run()
    assert first and not second and recalled == found
    table = tmp_path / "pump_force.csv"
    table.write_text(table.read_text(encoding="utf-8").rstrip() + "1\n", encoding="utf-8")
    assert run()[0]
    monkeypatch.setattr(designs, "code_version", lambda: "another")
    assert run()[0]


@pytest.mark.slow
def test_a_rebuild_models_only_the_changed_part_and_gives_the_files_of_a_cold_build(cache, tmp_path, monkeypatch):
    def solids(result):
        files = (path for path in result.folder.rglob("*") if path.suffix in (".step", ".stl"))
        return {path.name: re.sub(rb"FILE_NAME.*", b"", path.read_bytes()) for path in files}

    first = drivewright.build(write_spec(tmp_path, PAIR), tmp_path / "first")
    workbook, job, modelled = (
        edited(first.workbook, tmp_path / "a.xlsx", {"stage1_wheel_width": 11}),
        models.modelled,
        [],
    )
    monkeypatch.setattr(models, "modelled", lambda part: modelled.append(part.name) or job(part))
    warm = drivewright.build(workbook, tmp_path / "warm")
    assert modelled == ["stage1_wheel"]
    for entry in cache.folder.iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    cold = drivewright.build(workbook, tmp_path / "cold")
    assert len(modelled) == 3 and solids(warm) == solids(cold) != solids(first) and warm.checks == cold.checks


@pytest.mark.slow
def test_a_crash_of_the_kernel_names_the_part(cache, monkeypatch):
    monkeypatch.setattr(models, "modelled", lambda part: os._exit(11))
    with Workers(1) as workers, pytest.raises(drivewright.DrivewrightError, match=r"kernel crashed.* on pin"):
        models.Modeller(workers, cache, print).models(
            {"pin": Part("pin", Cylinder(0, 10, "z", 0, 20), PLAIN_STEEL, (0, 0, 0))}
        )


@pytest.mark.slow
@pytest.mark.parametrize("step", ["Modelled part 1", "Writing"])
def test_a_killed_build_leaves_the_earlier_output_whole_and_no_worker_behind(tmp_path, step):
    def contents():
        paths = (path for path in (tmp_path / "out").rglob("*") if path.is_file() and ".staging" not in str(path))
        return {path: path.read_bytes() for path in paths}

    drivewright.build(write_spec(tmp_path, PAIR), tmp_path / "out")
    before, spec = contents(), write_spec(tmp_path, gear_pair((14, 17), 3, 0, 13))
    script = (
        f"import sys, drivewright; drivewright.build(*sys.argv[1:], progress=lambda s: {step!r} in s and input('>'))"
    )
    line, pipes = [sys.executable, "-c", script, spec, tmp_path / "out"], dict.fromkeys(("stdin", "stdout"), -1)
    environment = os.environ | {"DRIVEWRIGHT_WORKERS": "2", "DRIVEWRIGHT_CACHE": "off"}
    with subprocess.Popen(line, env=environment, stderr=subprocess.DEVNULL, **pipes) as build:
        assert build.stdout.read(1) == b">" and psutil.Process(build.pid).children()
        build.kill()
        assert build.stdout.read() == b""  # the workers share this pipe, so it ends only when they do
    assert contents() == before
    (left,) = (tmp_path / "out").glob(".staging-*")
    os.utime(left, (0, 0))
    drivewright.calc(spec, tmp_path / "out")
    assert not left.exists()
