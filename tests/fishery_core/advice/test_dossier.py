"""Corrections, slips and newer records: all that happens to records after they have been read."""

from dataclasses import replace

import numpy as np
import pytest

from fishery_core import InputError
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.saved import saved_dossiers, saved_text
from fishery_core.assessment.question import Question
from fishery_core.errors import Message
from fishery_core.tables.corrections import Corrections, corrected
from fishery_core.tables.records import Effort, Guess, Records
from fishery_core.tables.slips import slips_in
from fishery_core.tables.updates import Changes, cells_still_needed, changes_between, is_same_stock

YEARS, CATCH, BOATS = np.arange(2000.0, 2008), 1000 + 50.0 * np.arange(8), np.full(8, 100.0)
RECORDS = Records(
    YEARS, CATCH, {"catch ÷ boats": CATCH / BOATS}, True, effort=Effort("boats", "boats", BOATS, CATCH / BOATS)
)


def with_cells(cells, records=RECORDS):
    return corrected(records, Corrections(cells))


def test_catch_over_effort_follows_a_corrected_cell_and_a_new_year():
    found = with_cells({"catch": {2001: "2,100", 2008: "1 400"}, "effort": {2008: "70", 2009: "75"}})
    assert found.years[-1] == 2008  # the next has no catch yet
    assert found.indices["catch ÷ boats"][[1, -1]].tolist() == [21, 20]


def test_a_comma_is_read_by_the_size_of_its_column():
    small = Records(YEARS, CATCH / 1000, {})
    assert with_cells({"catch": {2001: "1,193"}}, small).catch[1] == 1.193
    assert with_cells({"catch": {2001: "1,193"}}).catch[1] == 1193


@pytest.mark.parametrize(
    ("text", "words"), [("12o0", "catch of 2003 is '12o0'"), ("-4", "0 or more"), ("", "2003 is empty")]
)
def test_a_bad_cell_is_named(text, words):
    with pytest.raises(InputError, match=words):
        with_cells({"catch": {2003: text}})


def test_a_filled_year_follows_its_neighbours_until_it_is_typed():
    filled = replace(RECORDS, filled=(2003,))
    assert with_cells({"catch": {2004: "1300"}}, filled).catch[3] == 1200
    assert with_cells({"catch": {2003: "900"}}, filled).filled == ()


def test_roles_settle_a_guess_and_a_survey_without_the_files():
    tonnes = np.where(YEARS == 2005, 9000, np.nan)
    guess = Guess("index", ("x",), ("x",), Message("?"))
    records = replace(RECORDS, indices={"x": CATCH[::-1]}, guesses=(guess,), survey_like={"acoustic": tonnes})
    found = corrected(records, Corrections(roles={"x": "skip", "acoustic": "survey"}))
    assert (list(found.with_every_index().indices), found.surveys) == (["acoustic", "catch ÷ boats"], ("acoustic",))
    assert (found.guesses, found.survey_like) == ((), {})
    assert corrected(records, Corrections(roles={"x": "index"})).guesses == ()


def test_a_slip_is_a_lone_value_and_not_a_collapse_or_a_beginning():
    (slip,) = slips_in(mistyped := with_cells({"catch": {2007: "13500"}}))
    assert (slip.series, slip.year) == ("catch", 2007)
    assert slips_in(mistyped, [slip.mark]) == []
    assert slips_in(Records(YEARS, np.array([20, 900, 1000, 1100, 1000, 90, 80, 85.0]), {})) == []


def test_a_jump_among_trifling_catches_is_no_slip():
    assert slips_in(Records(YEARS, np.array([100, 110, 1, 120, 130, 9000, 9500, 9900.0]), {})) == []


def test_the_same_stock_is_known_by_its_catches():
    newer = with_cells({"catch": {2007: "1400", 2008: "1500"}})
    assert is_same_stock(RECORDS, newer)
    assert is_same_stock(RECORDS, replace(RECORDS, catch=1000 * CATCH))
    assert not is_same_stock(RECORDS, replace(RECORDS, catch=1.3 * CATCH))
    assert not is_same_stock(RECORDS, replace(RECORDS, years=YEARS - 50))
    assert changes_between(RECORDS, newer) == Changes((2008,), 1, (), ())
    typed = {"catch": {2001: "999", 2007: "1390", 2008: "1450", 2009: "1460"}}
    assert cells_still_needed(typed, RECORDS, newer) == {"catch": {2001: "999", 2009: "1460"}}


def test_a_saved_file_carries_every_stocks_whole_dossier():
    corrections = Corrections({"catch": {2008: "1400"}}, {"x": "skip"})
    one = Dossier(Question(replace(RECORDS, filled=(2003,)), vouched=("a",)), corrections, Question(RECORDS), "canoes")
    text = saved_text({"Perch": one, "Dagaa": Dossier(Question(RECORDS))})
    again = saved_dossiers(text.encode())
    assert saved_text(again) == text
    assert (again["Perch"].question.records.effort.unit, again["Perch"].question.records.catch[-1]) == ("canoes", 1400)
