"""A table that an author wrote in a text, made to look like the report's own."""

from hydrocalc.publish._pandoc import Node, node, plain_text, rewrite

_LONGEST_LINE = 50  # letters, beyond which a cell wraps rather than widen its column
_PADDING = 4


def _bold(element: Node) -> Node:
    return (
        node(element["t"], [node("Strong", element["c"])]) if element["t"] in ("Plain", "Para") else element
    )


def _shares(rows: list[list], count: int) -> list[float]:
    letters = [0] * count
    for _, cells in rows:
        for column, cell in enumerate(cells if len(cells) == count else ()):  # none merged
            letters[column] = max(letters[column], min(len(plain_text(cell[-1])), _LONGEST_LINE))
    return [(each + _PADDING) / (sum(letters) + _PADDING * count) for each in letters]


def dressed(table: Node) -> Node:
    """As wide as the text, with a bold head, and flush left wherever the author did not choose."""
    attributes, caption, columns, head, bodies, foot = table["c"]
    rows = [*head[1], *(row for body in bodies for row in body[3])]
    specs = [
        [
            {"t": "AlignLeft"} if align["t"] == "AlignDefault" else align,
            node("ColWidth", round(share, 3)) if width["t"] == "ColWidthDefault" else width,
        ]
        for (align, width), share in zip(columns, _shares(rows, len(columns)), strict=True)
    ]
    return node("Table", attributes, caption, specs, rewrite(head, _bold), bodies, foot)
