"""How work tells whoever waits for it how far it has come. With nobody listening, each call does nothing."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

from fishery_core.jobs.terms import News, Progress, Provisional

_listener: ContextVar[Callable[[News], None]] = ContextVar("listener", default=lambda _: None)


def progress(share: float) -> None:
    """Tells the share of the present work that is done, from 0 to 1."""
    _listener.get()(Progress(min(max(float(share), 0.0), 1.0)))


def offer(value: object) -> None:
    """Sends a provisional result, which stands until the next one or the final one."""
    _listener.get()(Provisional(value))


@contextmanager
def listening(listener: Callable[[News], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def reporting(tell: Callable[[float], None] | None) -> AbstractContextManager[None]:
    """Progress in the block goes to `tell`, if one is given, instead of to whoever was listening."""
    if tell is None:
        return nullcontext()
    outer = _listener.get()

    def listener(news: News) -> None:
        with listening(outer):  # so that `tell` may itself call `progress`
            tell(news.share) if isinstance(news, Progress) else outer(news)

    return listening(listener)


def part(begin: float, end: float) -> AbstractContextManager[None]:
    """The block is one stage of the work: its progress from 0 to 1 is the whole's from `begin` to `end`."""
    return reporting(lambda share: progress(begin + share * (end - begin)))
