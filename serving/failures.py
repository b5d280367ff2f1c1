"""One line in the log for each failure, with none of the user's data."""

import logging
import traceback
from pathlib import Path

_log = logging.getLogger("fishery")


def log_failure(error: BaseException) -> None:
    """The kind of error and where it arose. Its message is left out, since it may quote the input."""
    frames = traceback.extract_tb(error.__traceback__)[-4:]
    places = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    _log.error("%s at %s", type(error).__name__, places)
