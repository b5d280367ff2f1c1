"""One line in the log for each failure, with none of the user's data."""

import logging

from fishery_core.errors import trace_of

_log = logging.getLogger("fishery")


def log_failure(error: BaseException) -> None:
    _log.error("%s", trace_of(error))
