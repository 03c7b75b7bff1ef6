"""A text written in Word, as pandoc's blocks with its pictures."""

import io
import re
import zipfile
from dataclasses import dataclass, field, replace

from hydrocalc.errors import InputError
from hydrocalc.io._text import refusing_damage
from hydrocalc.publish._pandoc import NO_ATTRIBUTES, Node, node, read_whole, rewrite
from hydrocalc.publish._pictures import Picture, points, read_picture

_OWN_NUMBER = re.compile(r"^(?:Fig(?:ura|ure|\.)|Foto)\s*\d+\s*[-–:.]?\s*", re.IGNORECASE)
_UNREAD = {
    "chart": b"<c:chart ",
    "diagram": b"<dgm:relIds",
    "drawn shape": b"<wps:wsp",
    "embedded object": b"<w:object",
}


@dataclass
class WordText:
    """`left_out` names what the file has and the report cannot."""

    blocks: list[Node] = field(default_factory=list)
    pictures: dict[str, Picture] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)


def _titles(meta: dict[str, Node]) -> list[Node]:
    """pandoc sets apart the opening paragraphs in these styles of Word's."""
    blocks: list[Node] = []
    for key in ("title", "subtitle", "author", "date", "abstract"):
        if key not in meta:
            continue
        entries = meta[key]["c"] if meta[key]["t"] == "MetaList" else [meta[key]]
        for entry in entries:
            is_inline = entry["t"] == "MetaInlines"
            blocks += [node("Para", [node("Strong", entry["c"])])] if is_inline else entry["c"]
    return blocks


def without_own_number(caption: str) -> str:
    """
    >>> without_own_number("Figura 3 - La presa")
    'La presa'
    """
    return _OWN_NUMBER.sub("", caption)


def read_word(content: bytes, name: str) -> WordText:
    with refusing_damage(f"{name}: damaged, or not a Word document; save it again as DOCX"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        parts = {part: archive.read(part) for part in archive.namelist()}
        body = parts["word/document.xml"]
        whole = read_whole(content, "docx", "--sandbox")
    text = WordText(left_out=[kind for kind, mark in _UNREAD.items() if mark in body])

    def picture(source: str, size: dict[str, str]) -> Node:
        try:
            found = read_picture(parts.get(source) or parts[f"word/{source}"], source)
        except (InputError, KeyError):
            text.left_out.append(source.rpartition("/")[2])
            return node("Span", NO_ATTRIBUTES, [])
        if longest := max(points(size.get(side, "")) or 0 for side in ("width", "height")):
            found = found.scaled(longest / max(found.width, found.height))
        key = f"picture-{len(text.pictures)}"
        text.pictures[key] = replace(found, id=None)  # a caption gives it a number
        return node("Image", NO_ATTRIBUTES, [], [key, ""])

    def adapted(element: Node) -> Node:
        match element:
            case {"t": "Image", "c": [[_, _, size], _, [source, _]]}:
                return picture(source, dict(size))
            case {"t": "Link", "c": [_, words, [address, _]]} if address.startswith("#"):
                return node("Span", NO_ATTRIBUTES, words)
            case {"t": "Span" | "Div", "c": [_, inner]}:
                return node(element["t"], NO_ATTRIBUTES, inner)
        return element

    text.blocks = rewrite([*_titles(whole["meta"]), *whole["blocks"]], adapted)
    return text
