"""How far a solve has come, for the caller's function or for a bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Progress(NamedTuple):
    """The fields of a house_progress."""

    wanted: int
    converged: int
    products: int
    checking: bool  # the pairs are in, and the search for missed ones is running


Listener = Callable[[Progress], object]


def relay(listener: Listener | None) -> Callable[[int, int, int, bool], bool] | None:
    """A function that says whether to stop, which StopIteration asks for, as in scipy.optimize."""
    if listener is None:
        return None

    def call(wanted: int, converged: int, products: int, checking: bool) -> bool:
        try:
            listener(Progress(wanted, converged, products, checking))
        except StopIteration:
            return True
        return False

    return call


@contextmanager
def listening(progress: Listener | bool | None, name: str) -> Iterator[Listener | None]:
    """The listener that a solver's `progress` stands for. A bar is wiped when the solve ends."""
    if callable(progress):
        yield progress
    elif not progress:
        yield None
    else:
        try:
            from tqdm.auto import tqdm
        except ImportError as error:
            raise ImportError("progress=True needs tqdm: install it, or pass a function") from error

        with tqdm(desc=name, unit="pair", leave=False) as bar:

            def draw(now: Progress) -> None:
                bar.total, bar.n = now.wanted, now.converged
                bar.set_postfix_str(f"{now.products} products" + ", checking" * now.checking)

            yield draw
