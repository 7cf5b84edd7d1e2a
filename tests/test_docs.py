import re
from pathlib import Path

import pytest

from pipeline.kinds import KINDS
from pipeline.specs import read_spec
from tests.machines import gear_pair, write_spec

DOCS = Path(__file__).parent.parent / "docs"


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_api_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(block("output.md", "python"))
    assert capsys.readouterr().out.startswith("True 8.0 1.03")


def test_the_custom_material_example_is_read(tmp_path):
    text = gear_pair(rest='[materials]\ngears = "hard core"\n' + block("spec.md", "toml"))
    assert read_spec(write_spec(tmp_path, text))[1].materials.pair[0].teeth.bending_limit == 500


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_every_spec_key_is_in_the_manual(kind):
    pages = (page for page in (DOCS / "spec.md", DOCS / f"{kind.name}.md") if page.exists())
    words = {word for page in pages for word in re.findall(r"\w+", page.read_text(encoding="utf-8"))}
    schema = kind.machine.spec.model_json_schema(mode="serialization")
    tables = [schema, *(table for name, table in schema["$defs"].items() if name != "CatalogueRow")]
    assert {key for table in tables for key in table.get("properties", ())} - words == set()
