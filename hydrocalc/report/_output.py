"""How a block reaches the notebook: what Jupyter shows as data, what the documents need as metadata."""

from typing import Any

BLOCK_KEY = "hydrocalc"


def show(data: dict[str, str], block: dict[str, Any] | None = None) -> None:
    """Display one output. nbval compares `data` and ignores the unrounded numbers in `block`."""
    from IPython.display import display

    display(data, metadata={BLOCK_KEY: block} if block else {}, raw=True)


def show_markdown(text: str, block: dict[str, Any] | None = None) -> None:
    show({"text/markdown": text}, block)
