"""A translation that is placed as docs/architecture.md says is used, in a checkout and from the wheel."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import polib
import pytest
from hatchling.builders.wheel import WheelBuilder

from scripts.harness import ROOT

SENTENCE, IN_KISWAHILI = "There is no page at this address.", "Hakuna ukurasa kwenye anwani hii."


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("layouts", "fishery_core"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    catalogue = polib.pofile(str(copy / re.search(r"`(\S+/messages\.pot)`", manual)[1]))
    catalogue.find(SENTENCE).msgstr = IN_KISWAHILI
    compiled = copy / re.search(r"`(\S+/sw/\S+\.mo)`", manual)[1]
    compiled.parent.mkdir(parents=True)
    catalogue.save_as_mofile(str(compiled))
    return copy


def page_from(folder, language):
    program = "from layouts import index; print(index.__file__, index.error_page(404, '/'))"
    settings = os.environ | {"FISHERY_LANGUAGE": language, "PYTHONPATH": ""}
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=folder, env=settings, text=True)
    assert shown.startswith(str(folder))
    return shown


def test_in_a_checkout(checkout):
    assert IN_KISWAHILI in page_from(checkout, "sw")
    assert SENTENCE in page_from(checkout, "fr")


def test_from_the_wheel(checkout, tmp_path):
    (wheel,) = WheelBuilder(str(checkout)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "installed")
    assert IN_KISWAHILI in page_from(tmp_path / "installed", "sw")
