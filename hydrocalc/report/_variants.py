"""A result as a function of each assumption that it rests on."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache, partial
from typing import Any

Trial = Callable[[float], Any]
_REMEMBERED = 4  # the two ends of a range, and the latest steps of a search between them


class Variants(dict[str, Trial]):
    """By the name of an assumption, the function that redoes a result with another value of it.

    It is what `varies_with` takes. Checks that share a costly step do not repeat it.

    >>> def area(width=2, height=3):
    ...     return width * height
    >>> areas = Variants.of(area, ["width", "height"])
    >>> areas.map(lambda each: 10 * each)["height"](4)
    80
    """

    def __init__(self, trials: Mapping[str, Trial] | None = None, /, **more: Trial) -> None:
        given = {**(trials or {}), **more}
        super().__init__({name: lru_cache(_REMEMBERED)(trial) for name, trial in given.items()})

    @classmethod
    def of(cls, redo: Callable[..., Any], names: Iterable[str]) -> "Variants":
        """From a function that takes any one of these assumptions as a keyword."""

        def redo_with(name: str, value: float) -> Any:
            return redo(**{name: value})

        return cls({name: partial(redo_with, name) for name in names})

    def map(self, step: Callable[[Any], Any]) -> "Variants":
        """The variants of what `step` makes of the result."""

        def follow(trial: Trial, value: float) -> Any:
            return step(trial(value))

        return Variants({name: partial(follow, trial) for name, trial in self.items()})
