import re
from pathlib import Path

import pytest

from fishery_core import InputError
from fishery_core.findings.lesson_values import holds
from layouts.features.lessons.lesson import explanation, lesson_files, lessons, read_lesson


@pytest.mark.parametrize("file", lesson_files(), ids=lambda file: file.stem)
def test_every_claim_holds_and_every_gap_is_filled(file):
    lesson = read_lesson(file)
    assert lesson.false_claims() == []
    assert not any("{" in explanation(step, lesson.results(step)) for step in lesson.steps)


def test_a_claim_can_be_false():
    results = {"after.X": 3.0, "before.X": 8.0}
    verdicts = [holds(claim, results) for claim in ("after.X < 0.5 * before.X", "after.X > before.X", "after.X = 3.1")]
    assert verdicts == [True, False, False]
    with pytest.raises(InputError, match=r"Did you mean after\.X"):
        holds("after.x > 1", results)


def test_a_teachers_folder_adds_lessons_and_a_broken_one_is_left_out(tmp_path, monkeypatch, caplog):
    text = lesson_files()[0].read_text()
    (tmp_path / "mine.toml").write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    (tmp_path / "broken.toml").write_text(text.replace("slider =", "slidr ="))
    (tmp_path / "misspelt.toml").write_text(text.replace("{after.period}", "{after.perod}"))
    (tmp_path / "no-such-year.toml").write_text(text.replace("{after.period}", "{after.year_lost.x}"))
    shipped = list(lessons())
    monkeypatch.setenv("FISHERY_LESSONS", str(tmp_path))
    assert list(lessons.__wrapped__()) == [*shipped, "mine"]
    assert "Did you mean after.period" in caplog.text
    assert "Did you mean slider" in caplog.text


def test_a_file_that_cannot_be_read_is_named_and_left_out(tmp_path, monkeypatch, caplog):
    for name in ("mine.toml", "private.toml"):
        (tmp_path / name).write_bytes(lesson_files()[0].read_bytes())
    (tmp_path / "dangling.toml").symlink_to(tmp_path / "gone")
    (tmp_path / "folder.toml").mkdir()
    (tmp_path / "deep.toml").write_text("a = " + "[" * 5000)
    (tmp_path / "huge.toml").write_text("#" * 1_000_001)
    usual = Path.open

    def guarded(file, *arguments):  # a mode of 000 would not stop root
        if file.name == "private.toml":
            raise PermissionError(13, "Permission denied")
        return usual(file, *arguments)

    shipped = {file.stem for file in lesson_files()}
    monkeypatch.setattr(Path, "open", guarded)
    monkeypatch.setenv("FISHERY_LESSONS", str(tmp_path))
    assert set(lessons.__wrapped__()) - shipped == {"mine"}
    assert re.findall(r"(\w+)\.toml cannot be used", caplog.text) == ["dangling", "deep", "folder", "huge", "private"]
    assert "Permission denied" in caplog.text

    monkeypatch.setenv("FISHERY_LESSONS", str(tmp_path / "misspelt"))
    assert set(lessons.__wrapped__()) == shipped
    assert "misspelt cannot be read" in caplog.text
