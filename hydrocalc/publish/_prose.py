"""Markdown texts as headings, figures and pandoc's blocks."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from hydrocalc.errors import InputError
from hydrocalc.publish._outputs import Markdown
from hydrocalc.publish._pandoc import NO_ATTRIBUTES, Node, node, nodes_in, plain_text, read_markdown, rewrite
from hydrocalc.publish._pictures import Picture
from hydrocalc.publish._raw_html import obey_html
from hydrocalc.publish._word_text import without_own_number
from hydrocalc.publish._written_tables import dressed
from hydrocalc.report._equations import decimal_commas

_LINE_ENDS = ("SoftBreak", "LineBreak")
_TYPED_NUMBER = re.compile(r"\d\d?(?:[.)]|(?:\.\d\d?)+\.?)")


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    inlines: list[Node]
    opens_appendix: bool


def _picture(image: Node, pictures: Mapping[str, Picture]) -> Picture:
    _, words, (source, _) = image["c"]
    if source not in pictures:
        raise InputError(f"picture {source[:80]}: write it as ![caption](file)")
    return replace(pictures[source], caption=plain_text(words))


def _lines(inlines: list[Node]) -> Iterator[list[Node]]:
    line: list[Node] = []
    for inline in inlines:
        line.append(inline)
        if inline["t"] in _LINE_ENDS:
            yield line
            line = []
    yield line


def _paragraph(inlines: list[Node]) -> list[Node]:
    while inlines and inlines[-1]["t"] in _LINE_ENDS:
        inlines = inlines[:-1]
    has_content = plain_text(inlines).strip() or any(nodes_in(inlines, "Image", "Math", "Link"))
    return [node("Para", inlines)] if has_content else []


def _with_figures(block: Node, pictures: Mapping[str, Picture]) -> Iterator[Picture | Node]:
    """A picture that has a line to itself is a figure."""
    if block["t"] == "Figure" and len(images := list(nodes_in(block, "Image"))) == 1:
        picture = _picture(images[0], pictures)
        yield replace(
            picture,
            id=picture.id or "",
            caption=without_own_number(plain_text(block["c"][1])) or picture.caption,
        )
    elif block["t"] == "Para":
        words: list[Node] = []
        for line in _lines(block["c"]):
            shown = [inline for inline in line if inline["t"] not in ("Space", *_LINE_ENDS)]
            if [inline["t"] for inline in shown] == ["Image"]:
                yield from _paragraph(words)
                yield _picture(shown[0], pictures)
                words = []
            else:
                words += line
        yield from _paragraph(words)
    else:
        yield block


def _without_typed_number(inlines: list[Node]) -> list[Node]:
    """The report numbers a text's headings itself."""
    match inlines:
        case [{"t": "Str", "c": first}, {"t": "Space"}, *words] if _TYPED_NUMBER.fullmatch(first):
            return words
    return inlines


def _top_level(blocks: list[Node]) -> int:
    return min((block["c"][0] for block in blocks if block["t"] == "Header"), default=6)


def _contents(
    text: Markdown, blocks: list[Node], shift: int, inline: dict[str, Picture]
) -> Iterator[Heading | Picture | Node]:
    def finish(element: Node) -> Node:
        match element:
            case {"t": "Math", "c": [style, tex]}:
                return node("Math", style, decimal_commas(tex))
            case {"t": "Table"}:
                return dressed(element)
            case {"t": "Image", "c": [_, words, _]}:
                picture = _picture(element, text.pictures)
                name = f"inline{len(inline)}.{picture.suffix}"
                inline[name] = picture
                return node("Image", NO_ATTRIBUTES, words, [name, ""])
        return element

    top = _top_level(blocks)
    for part in (part for block in blocks for part in _with_figures(block, text.pictures)):
        if isinstance(part, Picture):
            yield part
        elif part["t"] == "Header" and not part["c"][2]:
            continue  # a blank line, in a heading's style
        elif part["t"] == "Header":
            level, _, inlines = rewrite(part, finish)["c"]
            if text.headings_from:
                inlines = _without_typed_number(inlines)
            yield Heading(
                level + shift, plain_text(inlines).strip(), inlines, text.opens_appendix and level == top
            )
        else:
            yield rewrite(part, finish)


def read_prose(
    texts: Sequence[Markdown], inline: dict[str, Picture]
) -> Iterator[list[Heading | Picture | Node]]:
    """The contents of each text. The pictures that stay within a block are added to `inline`."""
    written = zip(texts, read_markdown([text.text for text in texts]), strict=False)
    parsed = [(text, text.blocks or obey_html(blocks)) for text, blocks in written]
    by_file: dict[object, list[Node]] = defaultdict(list)
    for text, blocks in parsed:
        by_file[text.headings_from] += blocks
    for text, blocks in parsed:
        shift = text.headings_from[0] - _top_level(by_file[text.headings_from]) if text.headings_from else 0
        yield list(_contents(text, blocks, shift, inline))
