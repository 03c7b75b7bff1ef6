"""How model and result objects show themselves in a notebook."""

from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


class ShowsTables:
    """Gives an object that has `tables` a rich display in Jupyter."""

    __slots__ = ()

    def tables(self) -> "dict[str, pd.DataFrame]":
        """The object's content, by table name."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return "".join(
            f"<p><b>{escape(name)}</b></p>{frame.to_html(max_rows=40, na_rep='', classes='mathjax_ignore')}"
            for name, frame in self.tables().items()
        )
