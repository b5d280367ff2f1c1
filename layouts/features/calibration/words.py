"""A calibrated model in words and tables."""

from fishery_core.assessment.calibration.least_squares import Calibration
from fishery_core.assessment.likelihood_fit.search import Interval
from layouts.kit.elements import Cell, Node, table
from layouts.language.wording import number, parameter_title, percent, say


def interval_cell(interval: Interval) -> Cell:
    text = say("{low} to {high}", low=interval.low, high=interval.high)
    return (text, say("cut short by a bound")) if interval.open_ended else text


def calibration_table(found: Calibration) -> Node:
    rows: list[list[Cell]] = [
        [
            parameter_title(found.scenario.model, name),
            number(value, 4),
            say("not pinned down")
            if name in found.loose
            else interval_cell(Interval(*found.intervals[name], open_ended=False)),
        ]
        for name, value in found.estimates.items()
    ]
    return table(say("Estimates"), [say("Parameter"), say("Estimate"), say("95% interval")], rows, [1, 2])


def calibration_words(found: Calibration) -> str:
    return say("The path misses a typical observation by about {share}.", share=percent(found.sigma))
