"""The engineer's own texts, photos and plans, put at their places among a notebook's pieces."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from hydrocalc._language import tr
from hydrocalc.errors import located
from hydrocalc.io._own_texts import PLACES
from hydrocalc.io._text import read_bytes
from hydrocalc.publish._left_out import left_out_of_word
from hydrocalc.publish._outputs import Markdown, Piece, Place, from_markdown
from hydrocalc.publish._pictures import read_picture
from hydrocalc.publish._plans import read_plan
from hydrocalc.publish._word_text import read_word
from hydrocalc.report._wording import escape

_MAX_MB = 200
_SECTION = 3  # a text's own headings are sections of the chapter that it is in
Texts = Mapping[str, Sequence[Mapping[str, Any]]]  # by place, as the report hands them over


def _from_file(path: Path, name: str, caption: str, text: str | None) -> Iterator[Piece]:
    if text is not None:
        with located(name):
            yield from from_markdown(text, {"file": name}, path.parent)
        return
    content = read_bytes(path, _MAX_MB)
    if path.suffix.lower() == ".docx":
        word = read_word(content, name)
        yield Markdown("", pictures=word.pictures, blocks=word.blocks)
        if word.left_out:
            yield left_out_of_word(name, word.left_out)
    elif path.suffix.lower() == ".pdf":
        pages = read_plan(content, name)
        yield from (replace(page, id=None, caption=caption or path.name) for page in pages)
    else:
        yield replace(read_picture(content, name), id="" if caption else None, caption=caption)


def _at(place: Place, texts: Texts) -> Iterator[Piece]:
    if place.heading:
        yield Markdown(f"## {escape(place.heading)}", opens_appendix=place.name == "annexes")
    for file in texts[place.name]:
        pieces = list(_from_file(Path(file["path"]), file["name"], file["caption"], file["text"]))
        family = (_SECTION, file["name"])
        yield from (
            replace(each, headings_from=family) if isinstance(each, Markdown) else each for each in pieces
        )


def with_own_texts(pieces: Sequence[Piece], texts: Texts) -> Iterator[Piece]:
    """A place that the notebook lacks becomes a chapter at the end of the body, or the last appendix."""
    called = {piece.name for piece in pieces if isinstance(piece, Place)}
    lacking = [
        Place(name, tr(PLACES[name].heading)) for name in PLACES if name in texts and name not in called
    ]
    chapters = [place for place in lacking if place.name != "annexes"]
    appendices = (
        index for index, each in enumerate(pieces) if isinstance(each, Markdown) and each.opens_appendix
    )
    end = next(appendices, len(pieces))
    for piece in [*pieces[:end], *chapters, *pieces[end:], *lacking[len(chapters) :]]:
        yield from _at(piece, texts) if isinstance(piece, Place) else [piece]
