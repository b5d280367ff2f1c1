"""What the model cannot know of a stock's status. It is in every range and chance, but not in the rule or checks."""

import math

import numpy as np

from fishery_core.assessment.posterior import ModelError
from fishery_core.equations.model import Array
from fishery_core.tables.records import Records

STOCK_SD, FISHING_SD, CORRELATION = 0.3, 0.5, -0.5  # about as far as two full assessments of one stock differ
FALLEN = 0.25  # of the largest catch
_EACH_READING, _COLLAPSED_SD = 0.25, 0.7  # a share of the draws
_AT_THE_PEAK = 2.0  # B/Bmsy, were the catch to follow the stock


def recent_catch(catch: Array) -> float:
    """The mean of the last three above zero."""
    return float(catch[catch > 0][-3:].mean())


def has_two_readings(records: Records, *, end_is_answered: bool) -> bool:
    """Whether the catch has fallen, and nothing tells if the fishing stopped or the fish did."""
    return not (end_is_answered or records.surveys) and recent_catch(records.catch) < FALLEN * records.catch.max()


def model_error(records: Records, last_b: Array, random: np.random.Generator, *, two_readings: bool) -> ModelError:
    """`last_b` is each draw's fitted B/Bmsy in the record's last year."""
    first, second = random.standard_normal((2, 1, len(last_b)))
    stock = STOCK_SD * first
    fishing = FISHING_SD * (CORRELATION * first + math.sqrt(1 - CORRELATION**2) * second)
    if not two_readings:
        return ModelError(np.exp(stock), np.exp(fishing))
    catch = records.catch
    collapsed = random.normal(math.log(_AT_THE_PEAK * recent_catch(catch) / catch.max()), _COLLAPSED_SD, len(last_b))
    rested = random.normal(0, STOCK_SD, len(last_b))
    # Whichever reading the fit has taken, some draws take the other.
    fitted, reading = np.log(last_b) + stock, random.random(len(last_b)) // _EACH_READING
    shift = np.select([reading == 0, reading == 1], [np.minimum(collapsed - fitted, 0), np.maximum(rested - fitted, 0)])
    # The doubt grows from the last year of a high catch to the end of the record.
    high = np.flatnonzero(catch >= catch.max() / 2)[-1]
    share = np.interp(np.arange(len(catch) + 1), [high, len(catch) - 1], [0, 1])[:, None]
    return ModelError(np.exp(stock + share * shift), np.exp(fishing - share[:-1] * shift))
