"""The two methods' speed on the same stocks, in processor time.

FISHERY_STOCKS may name a folder with `records.csv` (stock, year, catch, index) and `answers.csv`. Without it the
stocks are simulated, with ages.
"""

import os
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from benchmarks.aged_stock import stocks
from benchmarks.measuring import Figure
from fishery_core import ComputationError
from fishery_core.advice.assessment import first_assessment, with_refits
from fishery_core.advice.every_stock import records_of_each
from fishery_core.assessment.priors import CLASSES, Answers
from fishery_core.assessment.question import Question
from fishery_core.tables.answers import answers_in
from fishery_core.tables.joining import files_at
from fishery_core.tables.meaning.reading import read_files


def _questions() -> list[Question]:
    if not (folder := os.environ.get("FISHERY_STOCKS")):
        return [one.question("standard") for one in stocks(2)]
    records, table = files_at([Path(folder, "records.csv"), Path(folder, "answers.csv")])
    answers = answers_in(*table, list(CLASSES))
    return [Question(one, Answers(**answers[name])) for name, one in records_of_each(read_files([records])).items()]


def _seconds(question: Question) -> list[float]:
    """By the standard method, by the tested one, and by that with all its checks."""
    import scipy.stats  # noqa: F401  (so that its import is not timed)

    marks = [time.process_time()]
    with suppress(ComputationError):
        first_assessment(question)
    marks.append(time.process_time())
    first = first_assessment(question.by("tested"))
    marks.append(time.process_time())
    with_refits(first)
    return [marks[1] - marks[0], marks[2] - marks[1], time.process_time() - marks[1]]


def figures() -> Iterator[Figure]:
    standard, tested, whole = np.transpose([_seconds(question) for question in _questions()])
    for name, summed, least in (("mean", np.mean, 4), ("slowest", np.max, 8)):
        ratio = summed(standard) / summed(tested)
        measured = f"{summed(tested):.2f} s, {ratio:.0f} times as fast; with all checks {summed(whole):.1f} s"
        peer = f"`standard`: {summed(standard):.1f} s"
        yield Figure(
            f"`tested` on {len(tested)} stocks, the {name}", measured, f"{least} times", bool(ratio >= least), peer
        )
