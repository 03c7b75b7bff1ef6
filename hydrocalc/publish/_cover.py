"""What the cover says, in every format."""

from datetime import date
from pathlib import Path
from textwrap import shorten

from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._pictures import Picture, read_picture
from hydrocalc.report._tables import Table, make_table

_RUNNING_WIDTH = 125
_LOGO_PT = (156, 57)  # 55 by 20 mm
_REVISION_COLUMNS = {
    "number": "Rev.", "date": "Data", "description": "Descrizione",
    "prepared": "Redatto", "checked": "Verificato", "approved": "Approvato",
}  # fmt: skip


def _day_first(text: str) -> str:
    try:
        return f"{date.fromisoformat(text):%d/%m/%Y}" if len(text) == len("2026-12-20") else text
    except ValueError:  # a revision may be dated in words
        return text


def revisions(block: TitleBlock) -> Table:
    """The revision table; a document that lists none is its own first issue."""
    rows = block.revisions or [{"number": "0", "date": block.date, "description": "Prima emissione"}]
    filled = [
        dict.fromkeys(_REVISION_COLUMNS, "") | row | {"date": _day_first(row.get("date", ""))} for row in rows
    ]
    return make_table("", "Revisioni", filled, _REVISION_COLUMNS)


def logo(block: TitleBlock) -> Picture | None:
    """At the size that it has on the cover."""
    if not block.logo:
        return None
    picture = read_picture(Path(block.logo).read_bytes(), Path(block.logo).name)
    return picture.scaled(min(_LOGO_PT[0] / picture.width, _LOGO_PT[1] / picture.height))


def title_fields(block: TitleBlock) -> list[tuple[str, str]]:
    """The six boxes of the title block. Those left empty are for a pen."""
    return [
        ("Elaborato", block.code),
        ("Revisione", _latest_revision(block)),
        ("Data", _day_first(block.date)),
        ("Redatto", block.prepared),
        ("Verificato", block.checked),
        ("Approvato", block.approved),
    ]


def _latest_revision(block: TitleBlock) -> str:
    """The highest, whether the list runs oldest first or newest first."""
    return max((row[0] for row in revisions(block).cells), key=lambda number: (len(number), number))


def running_reference(block: TitleBlock) -> str:
    """For the foot of each page."""
    return " · ".join(filter(None, [block.code, f"Rev. {_latest_revision(block)}", _day_first(block.date)]))


def notice(block: TitleBlock) -> str:
    """That the report recomputes a published one, if it does."""
    if not block.source:
        return ""
    cited = ", ".join(filter(None, (block.source.get(key) for key in ("issuer", "title", "date"))))
    return (
        f"Questo documento è un ricalcolo indipendente della relazione: {cited}. "
        "Non è stato redatto né approvato dai suoi autori, e non la sostituisce."
    )


def running_title(block: TitleBlock) -> str:
    """For the head of each page, on one line."""
    both = " – ".join(filter(None, [block.title, block.subtitle]))
    return both if len(both) <= _RUNNING_WIDTH else shorten(block.title, _RUNNING_WIDTH, placeholder="…")
