"""How a block reaches the notebook: what Jupyter shows as data, what the documents need as metadata."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

BLOCK_KEY = "hydrocalc"
Output = tuple[dict[str, str], dict[str, Any] | None]
_captures: list[list[Output]] = []


def show(data: dict[str, str], block: dict[str, Any] | None = None) -> None:
    """Display one output. nbval compares `data` and ignores the unrounded numbers in `block`."""
    if _captures:
        _captures[-1].append((data, block))
        return
    from IPython.display import display

    display(data, metadata={BLOCK_KEY: block} if block else {}, raw=True)


def show_markdown(text: str, block: dict[str, Any] | None = None) -> None:
    show({"text/markdown": text}, block)


@contextmanager
def captured() -> Iterator[list[Output]]:
    """Gather the outputs of this block, and display none."""
    _captures.append([])
    try:
        yield _captures[-1]
    finally:
        _captures.pop()
