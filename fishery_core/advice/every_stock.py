"""Every stock of one file, each as its own piece of long work."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TypeVar

from fishery_core import jobs
from fishery_core.advice.assessment import Assessment, answer
from fishery_core.assessment.question import Question
from fishery_core.errors import FisheryError, InputError, Message
from fishery_core.tables.joining import records_from
from fishery_core.tables.meaning.reading import Reading
from fishery_core.tables.records import Records

MAX_STOCKS = 1000
_Summary = TypeVar("_Summary")
_Result = TypeVar("_Result")


def records_of_each(reading: Reading) -> dict[str, Records | InputError]:
    """By name, in the order of the file. A stock whose records are refused has the reason instead."""
    names = [name for name in reading.stocks if name]
    if len(names) > MAX_STOCKS:
        message = Message(
            "There are {count:,} stocks, and the limit is {limit:,}. Split the file.",
            count=len(names),
            limit=MAX_STOCKS,
        )
        raise InputError(message)
    if not names:
        records = records_from(reading)
        return {records.name or reading.plans[0].table.file: records}
    return {name: attempted(partial(records_from, reading, name)) for name in names}


def attempted(work: Callable[[], _Result]) -> _Result | InputError:
    try:
        return work()
    except InputError as error:
        return error


def assess_each(
    questions: Mapping[str, Question | FisheryError], summary: Callable[[Assessment], _Summary], *, refits: bool = True
) -> Iterator[tuple[str, _Summary | FisheryError]]:
    """Each stock's `summary`, or its failure, as soon as it is ready. The draws stay with the worker that made them."""
    asked = {name: one for name, one in questions.items() if isinstance(one, Question)}
    yield from ((name, one) for name, one in questions.items() if isinstance(one, FisheryError))
    names = list(asked)
    for place, result in jobs.attempts(partial(_summarised, summary, refits), asked.values()):
        yield names[place], result


def _summarised(summary: Callable[[Assessment], _Summary], refits: bool, question: Question) -> _Summary:
    return summary(answer(question, refits=refits))
