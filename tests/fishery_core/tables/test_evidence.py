"""Files whose names mislead, and whose values tell: each kind in several forms, with what is a guess."""

import json

import numpy as np
import pandas as pd
import pytest

from fishery_core import InputError, read_records
from fishery_core.cli import main
from fishery_core.tables.joining import records_from
from fishery_core.tables.layout.units import effort_unit_of, unit_of
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import read_files

YEARS = list(range(2008, 2018))
CATCH = [840, 1200, 1476, 2100, 1908, 1296, 996, 1008, 1320, 1140]
INDEX = [3.08, 2.9, 2.52, 2.1, 1.75, 1.8, 2.05, 2.22, 2.6, 2.41]
BOATS = [400, 410, 450, 470, 520, 500, 480, 530, 600, 640]


def table(head, make, count=10, foot=""):
    """`make` gives a year's line or lines from its year, catch and index."""
    return "\n".join([head, *(make(*row) for row in list(zip(YEARS, CATCH, INDEX, strict=True))[:count]), foot])


def beside(head, make):
    return table(f"Year,Catch,{head}", lambda y, c, i: f"{y},{c},{make(y, c, i)}")


def reading(files, **choices):
    named = files if isinstance(files, dict) else {"data.csv": files}
    return read_files([(name, text.encode()) for name, text in named.items()], Choices(**choices))


def read(files, **choices):
    return records_from(reading(files, **choices))


def boats(year):
    return BOATS[year - 2008]


PLAIN = beside("CPUE", lambda y, c, i: i)
LANDED = table("Year,Catch (t)", lambda y, c, i: f"{y},{c}")
RATES = table("Year,CPUE", lambda y, c, i: f"{y},{i}")
NOTED = "Year,Catch,CPUE,Remarks"
SURE = {
    "a survey's number": beside("Survey no.,Biomass", lambda y, c, i: f"{y - 2000 + (y > 2012)},{i}"),
    "a counter in tens": beside("Survey,Index", lambda y, c, i: f"{10 * (y - 2007)},{i}"),
    "an unknown qualifier": beside("survey_vessel_power,cpue", lambda y, c, i: f"{c},{i}"),
    "a model's output in another file": {"a": PLAIN, "b": table("Year,Biomass_pred", lambda y, c, i: f"{y},{7 * c}")},
    "a quantile": beside("CPUE P90,CPUE", lambda y, c, i: f"{2 * i},{i}"),
    "joined words": table("year,totalcatch,cpuetrawl", lambda y, c, i: f"{y},{c},{i}"),
    "a year in the catch's name": table("Catch in year,Year-end biomass,Yr", lambda y, c, i: f"{c},{i},{y}"),
    "fishers": {"a": PLAIN, "b": table("Year,Fishers,Crew,Nets,Landing sites", lambda y, c, i: f"{y},{c},{c},{c},{c}")},
    "a total that is not named": {
        "landings": table(
            "Yr,Lake,Net,Line,Subtotal,Isle", lambda y, c, i: f"{y},{c},{y % 7},50,{50 + y % 7},{c - 50 - y % 7}"
        ),
        "b": RATES,
    },
    "totals of regions": table(
        "Year,Total north catch,Total south catch,Total catch,CPUE", lambda y, c, i: f"{y},{c / 4},{3 * c / 4},{c},{i}"
    ),
    "a bare total of catches": table(
        "Year,Net catch,Line catch,Total,CPUE", lambda y, c, i: f"{y},40,{c - 40},{c},{i}"
    ),
    "strata as columns": {"a": LANDED, "survey": table("Year,A,B,Total", lambda y, c, i: f"{y},{i - 1},1,{i}")},
    "strata with a total": {
        "a": LANDED,
        "b": table("Year,Area,Index", lambda y, c, i: f"{y},1,{i / 3}\n{y},2,{i / 9}\n{y},All areas,{i}"),
    },
    "strata with none": {"a": LANDED, "b": table("Year,Stratum,Biomass", lambda y, c, i: f"{y},A,1\n{y},B,{i - 1}")},
    "districts of unlike levels": table(
        "District,Year,Month,Catch,CPUE", lambda y, c, i: f"A,{y},May,{c / 2},{i / 2}\nB,{y},May,{c / 2},{1.5 * i}"
    ),
    "a year to date": PLAIN + "2018 (to June),300,2",
    "six months": PLAIN + "2018 (6 months),300,2",
    "a remark": PLAIN.replace("Year,Catch,CPUE", NOTED) + "2018,300,2,Jan-Apr only",
    "a remark on the catch": PLAIN + "2018,300 (partial),2",
    "a first year in part": PLAIN.replace("Year,Catch,CPUE", f"{NOTED}\n2007,90,3,incomplete"),
    "a footnote": PLAIN + "2018*,300,2\n* Up to 30 September",
    "a count of months": beside("CPUE,Months", lambda y, c, i: f"{i},12") + "2018,300,2,5",
    "a column of yes and no": beside("CPUE,Complete", lambda y, c, i: f"{i},yes") + "2018,300,2,no",
    "quarters across": {
        "catch": table("Year,Q1,Q2,Q3,Q4", lambda y, c, i: f"{y}" + f",{c / 4}" * 4, foot="2018,5,5,,"),
        "b": RATES,
    },
    "halves down": table(
        "Year,Half,Catch,CPUE", lambda y, c, i: f"{y},I,{c / 2},{i}\n{y},II,{c / 2},{i}", foot="2018,I,5,1"
    ),
    "a zero flagged as missing": beside("CPUE,STATUS", lambda y, c, i: f"{i},A") + "2018,0,,O",
    "a zero that was not reported": PLAIN.replace("Year,Catch,CPUE", NOTED) + "2018,0,,not reported",
    "flags across": {
        "a": "Species,Unit,"
        + ",".join(f"[{y}],S" for y in (2007, *YEARS))
        + "\nCod,t,0,M,"
        + ",,".join(map(str, CATCH)),
        "b": RATES,
    },
    "settings with numbers": PLAIN + "\nSettings\nL50,31\n2000,carrying capacity\n0.2,0.4",
    "tabs among spaces": table("Year  Catch\tCPUE", lambda y, c, i: f"{y}\t{c}   {i}"),
    "a later version": {
        "records.csv": table("Year,Catch,CPUE", lambda y, c, i: f"{y},{c + 9 * (y == 2015)},{i + (y == 2016)}", 9),
        "records 2018.csv": PLAIN,
    },
    "a later version that begins later": {
        "new": PLAIN.replace("2008,840,3.08\n", "").replace("CPUE", "Catch rate"),
        "old": table("Year,Catch,CPUE", lambda y, c, i: f"{y},{c},{i}", 8),
    },
    "a rate standardised anew": {
        "old": table("Year,Catch,CPUE", lambda y, c, i: f"{y},{c},{i * 1.04}", 9),
        "new": PLAIN,
    },
    "a survey's size and days": beside("survey_area_km2,Survey days,cpue_kg_day", lambda y, c, i: f"{c},{c},{i}"),
    "a total with no strata in one year": {
        "a": LANDED,
        "b": table("Year,Stratum,Index", lambda y, c, i: f"{y},A,1\n{y},B,1\n" * (y > 2008) + f"{y},Total,{i}"),
    },
    "a frame survey": {
        "a": PLAIN,
        "frame survey": table("Year,Crafts,Hooks,Longlines", lambda y, c, i: f"{y},{boats(y)},{c},{c}"),
    },
    "sampled trips": {"a": LANDED, "b": table("Year,Trips sampled,Index", lambda y, c, i: f"{y},{c},{i}")},
    "two quarters": PLAIN + "2018 Q1-Q2,300,2",
    "settings straight under": PLAIN + "M,0.2,\nAge50,3,",
    "a copy": {"a": PLAIN, "b": PLAIN},
}
GUESSED = {
    "a lone total": ("catch", table("Year,Net,Line,Total,CPUE", lambda y, c, i: f"{y},40,{c - 40},{c},{i}")),
    "fleets": ("catch", {"landings": table("Year,Busia,Siaya", lambda y, c, i: f"{y},40,{c - 40}"), "b": RATES}),
    "fleets in two versions": (
        "catch",
        {
            name: table("Year,A,B,CPUE", lambda y, c, i: f"{y},40,{c - 40},{i}", n)
            for name, n in (("catch", 9), ("catch 2", 10))
        },
    ),
    "fleets beside a shorter logbook": (
        "catch",
        {
            "landings": table("Year,A,B,CPUE", lambda y, c, i: f"{y},40,{c - 40},{i}"),
            "log": table("Year,Catch,Days", lambda y, c, i: f"{y},{9 * i},9", 6),
        },
    ),
    "fleets for the early years alone": (
        "catch",
        {
            "catch early": table("Year,A,B", lambda y, c, i: f"{y},40,{c - 40}", 5),
            "catch late": table("Year,Total", lambda y, c, i: f"{y},{c}" * (y > 2012)),
            "b": RATES,
        },
    ),
    "a subtotal and the rest": (
        "catch",
        {
            "catch": table(
                "Yr,Net,Line,Shore total,Isle", lambda y, c, i: f"{y},{c / 4},50,{c / 4 + 50},{0.75 * c - 50}"
            ),
            "b": RATES,
        },
    ),
    "rows under unknown codes": (
        "catch",
        table("Year,Grp,Catch,CPUE", lambda y, c, i: f"{y},XA,9,{i}\n{y},XB,{c - 9},{i}"),
    ),
    "statistics": (
        "index",
        beside("Q25 kg/day,Median kg/day,Typical kg/day,Good kg/day", lambda y, c, i: f"{i / 3},{i - 0.4},{i},{2 * i}"),
    ),
    "a qualified name alone": ("index", beside("predicted_biomass", lambda y, c, i: i)),
    "an unknown name": ("index", {"a": LANDED, "b": table("Yr,Leg,X,Fishers", lambda y, c, i: f"{y},{5 * y},{i},{c}")}),
    "two efforts": ("effort", beside("CPUE,Boats,Days", lambda y, c, i: f"{i},{boats(y)},{c / i}")),
}


def assert_clean(records):
    assert (records.years.tolist(), records.catch.tolist()) == (YEARS, pytest.approx(CATCH))
    assert [values.tolist() for values in records.with_every_index().indices.values()] == [pytest.approx(INDEX)]


@pytest.mark.parametrize("form", SURE)
def test_it_is_read_with_no_guess(form):
    assert_clean(records := read(SURE[form]))
    assert not records.guesses
    assert all(column.sure for column in records.columns)


@pytest.mark.parametrize("form", GUESSED)
def test_a_guess_is_marked_until_it_is_confirmed(form):
    role, files = GUESSED[form]
    assert_clean(records := read(files))
    (guess,) = records.guesses
    assert (guess.role, guess.headers) == (role, tuple(one.header for one in records.columns if not one.sure))
    assert guess.headers[0] in str(guess.reason)
    assert_clean(confirmed := read(files, roles=dict.fromkeys(guess.keys, role), one_by_one=True))
    assert not confirmed.guesses


@pytest.mark.parametrize(
    "head", ["CPUE north,CPUE south,CPUE east", "cpue1,cpue2,cpue3", "Net CPUE,Line CPUE,Trap CPUE"]
)
def test_fleets_and_places_are_not_statistics(head):
    assert len(read(beside(head, lambda y, c, i: f"{i},{2 * i},{3 * i}")).indices) == 3


def test_an_index_for_each_gear_whose_years_differ():
    def lines(y, c, i):
        return f"{y},Net,{c},{i}" + f"\n{y},Line,0,{1.1 * i}" * (y > 2010)

    indices = read(table("Year,Gear,Catch,CPUE", lines)).indices
    assert (indices["CPUE Net"].tolist(), np.isnan(indices["CPUE Line"]).sum()) == (INDEX, 3)


def test_a_gear_that_follows_another_is_another_index():
    records = read(beside("Gear,CPUE", lambda y, c, i: f"{'Net' if y < 2013 else 'Line'},{i}"))
    assert [np.isfinite(values).sum() for values in records.indices.values()] == [5, 5]


def test_a_survey_that_lacks_a_quarter_leaves_the_catch_alone():
    assert read(beside("Survey Q1,Survey Q3", lambda y, c, i: f"{i},{c * (y < 2017)}")).catch.tolist() == CATCH


def test_a_biomass_that_was_left_out_may_still_be_a_survey():
    records = read(beside("CPUE,Lakewide biomass", lambda y, c, i: f"{i},{5 * c}"))
    assert (list(records.indices), list(records.survey_like)) == (["CPUE"], ["Lakewide biomass"])


FRAME = table("Year,Boats,Fishers,Gillnets,Landing sites", lambda y, c, i: f"{y},{boats(y)},{c},{c},{c // 9}")


@pytest.mark.parametrize(
    ("name", "head", "stocks"),
    [
        ("landings", "Sangara,Others,Total", ["Sangara", "Others"]),
        ("data", "Lates niloticus (t),Mixed (t),All", ["Lates niloticus", "Mixed"]),
        ("data", "Catch of hake,Squid catch,Total catch", ["hake", "Squid"]),
    ],
)
def test_species_as_columns_are_stocks(name, head, stocks):
    files = {name: table(f"Year,{head}", lambda y, c, i: f"{y},{c},7,{c + 7}"), "frame survey": FRAME}
    whole = reading(files)
    assert whole.stocks == stocks
    first, second = (records_from(whole, stock) for stock in stocks)
    assert (first.name, first.catch.tolist(), second.catch.tolist()) == (stocks[0], CATCH, [7] * 10)
    assert (second.effort.values.tolist(), second.effort.unit, list(second.indices)) == (
        BOATS,
        "boats",
        ["catch ÷ Boats"],
    )
    with pytest.raises(InputError, match="2 stocks"):
        records_from(whole)
    assert read(files, roles=dict.fromkeys(head.split(",")[:2], "catch")).catch[0] == CATCH[0] + 7


def test_each_species_takes_its_own_index():
    files = {
        "landings": table("Year,Nile perch,Dagaa", lambda y, c, i: f"{y},{c},7"),
        "rates": table("Year,Dagaa CPUE,Perch CPUE", lambda y, c, i: f"{y},{c},{i}"),
    }
    assert_clean(read(files, stock="nile perch"))
    assert list(records_from(reading(files, stock="nile perch"), "Dagaa").indices) == ["Dagaa CPUE"]


def test_the_stock_that_is_asked_for_shows_where_stocks_are_named():
    assert_clean(read(table("Year,Grp,Catch,CPUE", lambda y, c, i: f"{y},XA,9,1\n{y},XB,{c},{i}"), stock="xb"))
    assert_clean(read({"catch": table("Year,XA,XB", lambda y, c, i: f"{y},9,{c}"), "b": RATES}, stock="xb"))
    with pytest.raises(InputError, match="2 stocks"):
        read(table("Year,Grp,Catch", lambda y, c, i: f"{y},Hake,9\n{y},Other,{c}"))


SURVEYED = table(
    "Year,Catch (t),Boats,Acoustic biomass (t),Trawl index",
    lambda y, c, i: f"{y},{c * (y != 2010) or ''},{boats(y)},{9000 * (y == 2012) or ''},{i}",
)


def test_effort_is_kept_and_is_an_index_too_unless_another_says_the_same():
    records = read(SURVEYED)
    assert (list(records.indices), records.effort.values.tolist()) == (["Trawl index"], BOATS)
    assert records.effort.rate[:3].tolist() == pytest.approx([2.1, 1200 / 410, np.nan], nan_ok=True)
    assert read(SURVEYED, roles={"Trawl index": "index"}).effort.rate is None
    assert read(beside("Days,Index", lambda y, c, i: f"{c / i},{100 * i}")).effort.rate is None


def test_a_survey_is_never_assumed_and_one_value_is_enough():
    name = "Acoustic biomass (t)"
    assert (read(SURVEYED).surveys, list(read(SURVEYED).survey_like)) == ((), [name])
    records = read(SURVEYED, roles={name: "survey", "Trawl index": "index"})
    assert (list(records.indices), records.surveys, records.survey_like) == ([name, "Trawl index"], (name,), {})
    assert list(records.with_plain_indices().indices) == ["Trawl index"]
    assert (records.until(2012).surveys, records.until(2011).surveys, records.until(2009).filled) == ((name,), (), ())
    assert records.until(2012).effort.values.tolist() == BOATS[:5]


@pytest.mark.parametrize(
    "records",
    [lambda: read(SURVEYED, roles={"Acoustic biomass (t)": "survey"}), lambda: read({"a": LANDED, "b": FRAME})],
)
def test_a_frame_round_trips(records):
    records = records()
    for frame in (records.to_frame(effort=True), records.to_frame(effort=True).reset_index()):
        again = read_records(frame)
        pd.testing.assert_frame_equal(again.with_every_index().to_frame(), records.with_every_index().to_frame())
        assert (again.unit, again.surveys, again.filled, again.guesses) == (
            records.unit,
            records.surveys,
            records.filled,
            (),
        )


@pytest.mark.parametrize("index", [YEARS, pd.Index(YEARS, name="Yr"), pd.to_datetime([f"{y}-01-01" for y in YEARS])])
def test_a_frame_may_have_its_years_as_the_index(index):
    assert_clean(read_records(pd.DataFrame({"Landings": CATCH, "CPUE": INDEX}, index)))


@pytest.mark.parametrize(
    ("unit", "headers"),
    [
        (
            "thousand t",
            ["catch (thousand t)", "Catch ('000 t)", "Catch (1000t)", "catch_kt", "Catch (t x 1,000)", "10³ t"],
        ),
        ("million lb", ["Landings (million lb)", "Landings, millions of pounds", "Catch (10^6 lbs)"]),
        ("t", ["Catch (t)", "Catch 2000 (tonnes)", "Catch (t/yr)"]),
        ("", ["Catch", "CPUE (kg/1000 hooks)"]),
    ],
)
def test_units_read_as_words(unit, headers):
    assert {header: unit_of(header) for header in headers} == dict.fromkeys(headers, unit)


def test_units_of_effort():
    units = {"No. of boats": "boats", "Effort ('000 hooks)": "thousand hooks", "Upaya (trip)": "trips", "Effort": ""}
    assert {header: effort_unit_of(header) for header in units} == units


def test_the_command_prints_what_was_read_and_warns_of_a_guess(tmp_path, capsys):
    (path := tmp_path / "data.csv").write_text(SURVEYED.replace("Catch (t)", "Total"))
    assert main(["records", str(path), "--column", "survey=Acoustic biomass"]) == 0
    printed = capsys.readouterr()
    report = json.loads(printed.out)
    assert (report["filled"], report["effort"]) == ([2010], BOATS)
    assert [one["role"] for one in report["indices"]] == ["survey", "index", "index"]
    assert [one["header"] for one in report["columns"] if not one["sure"]] == ["Total"]
    assert "A guess: No column is named as a catch" in printed.err
    assert main(["fit", str(path)]) != 0
    assert "2010 has no catch" in capsys.readouterr().err
