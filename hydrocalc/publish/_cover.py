"""What the cover says, in every format."""

import re
from pathlib import Path
from textwrap import shorten

from hydrocalc._language import current, noted, tr
from hydrocalc.errors import InputError
from hydrocalc.io._dates import document_date, first_day
from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._pictures import Picture, read_picture
from hydrocalc.report._tables import Table, make_table
from hydrocalc.report._wording import calendar_day

_RUNNING_WIDTH = 125
_LOGO_PT = (156, 57)  # 55 by 20 mm
_REVISION_COLUMNS = {
    "number": "Rev.", "date": noted("Data"), "description": noted("Descrizione"),
    "prepared": noted("Redatto"), "checked": noted("Verificato"), "approved": noted("Approvato"),
}  # fmt: skip


def _printed_date(text: str) -> str:
    try:
        day, has_day = first_day(text), bool(re.fullmatch(r"\d{4}-\d\d-\d\d", document_date(text)))
    except InputError:  # a revision may be dated in any words
        return text
    if current().language == "en":
        return calendar_day(day) if has_day else f"{day:%B %Y}"
    return calendar_day(day) if text == day.isoformat() else text


def revisions(block: TitleBlock) -> Table:
    """The revision table; a document that lists none is its own first issue."""
    rows = block.revisions or [{"number": "0", "date": block.date, "description": tr("Prima emissione")}]
    filled = [
        dict.fromkeys(_REVISION_COLUMNS, "") | row | {"date": _printed_date(row.get("date", ""))}
        for row in rows
    ]
    return make_table(
        "", tr("Revisioni"), filled, {key: tr(label) for key, label in _REVISION_COLUMNS.items()}
    )


def page_words() -> list[str]:
    """What stands before the page's number, and between it and the count."""
    return re.split(r"\{\w+\}", tr("Pagina {page} di {pages}"))[:2]


def logo(block: TitleBlock) -> Picture | None:
    """At the size that it has on the cover."""
    if not block.logo:
        return None
    picture = read_picture(Path(block.logo).read_bytes(), Path(block.logo).name)
    return picture.scaled(min(_LOGO_PT[0] / picture.width, _LOGO_PT[1] / picture.height))


def title_fields(block: TitleBlock) -> list[tuple[str, str]]:
    """The six boxes of the title block. Those left empty are for a pen."""
    return [
        (tr("Elaborato"), block.code),
        (tr("Revisione"), _latest_revision(block)),
        (tr("Data"), _printed_date(block.date)),
        (tr("Redatto"), block.prepared),
        (tr("Verificato"), block.checked),
        (tr("Approvato"), block.approved),
    ]


def _latest_revision(block: TitleBlock) -> str:
    """The highest, whether the list runs oldest first or newest first."""
    return max((row[0] for row in revisions(block).cells), key=lambda number: (len(number), number))


def running_reference(block: TitleBlock) -> str:
    """For the foot of each page."""
    return " · ".join(
        filter(None, [block.code, f"Rev. {_latest_revision(block)}", _printed_date(block.date)])
    )


def notice(block: TitleBlock) -> str:
    """That the report recomputes a published one, if it does."""
    if not block.source:
        return ""
    parts = (
        block.source.get("issuer"),
        block.source.get("title"),
        _printed_date(block.source.get("date", "")),
    )
    return tr(
        "Questo documento è un ricalcolo indipendente della relazione: {cited}. "
        "Non è stato redatto né approvato dai suoi autori, e non la sostituisce."
    ).format(cited=", ".join(filter(None, parts)))


def running_title(block: TitleBlock) -> str:
    """For the head of each page, on one line."""
    both = " – ".join(filter(None, [block.title, block.subtitle]))
    return both if len(both) <= _RUNNING_WIDTH else shorten(block.title, _RUNNING_WIDTH, placeholder="…")
