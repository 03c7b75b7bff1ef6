"""The one document behind every format: its pieces numbered, and its references resolved."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from urllib.parse import unquote

from hydrocalc._language import tr
from hydrocalc._language.prose import heading_anchor
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._outputs import Equation, Markdown, Marker, Piece, Verdict
from hydrocalc.publish._pandoc import NO_ATTRIBUTES, Node, node, rewrite
from hydrocalc.publish._pictures import Picture
from hydrocalc.publish._prose import Heading, read_prose
from hydrocalc.report._tables import Table
from hydrocalc.report._wording import plain

Content = Heading | Equation | Picture | Table | Verdict | Marker | Node


@dataclass(frozen=True)
class Item:
    """A piece in its place. `anchor` is what links point to."""

    content: Content
    number: str = ""
    anchor: str = ""

    @property
    def name(self) -> str:
        """What it is called where it stands."""
        if not self.number:
            return self.content.text if isinstance(self.content, Heading) else ""
        if isinstance(self.content, Equation):
            return f"({self.number})"
        if isinstance(self.content, Heading):
            kind = tr("Appendice") if self.number.isalpha() else tr("§")
        else:
            kind = tr("Tabella") if isinstance(self.content, Table) else tr("Figura")
        return f"{kind}\xa0{self.number}"

    @property
    def reference(self) -> str:
        """How the text refers to it."""
        if isinstance(self.content, Equation):
            return tr("({number})").format(number=self.number).replace(" ", "\xa0")
        return self.name

    @property
    def prefix(self) -> str:
        """What stands before the words of a heading."""
        if not self.number:
            return ""
        return f"{self.name} – " if self.number.isalpha() else f"{self.number}\u2002"


@dataclass(frozen=True)
class Document:
    title_block: TitleBlock
    synthesis: list[Item]  # between the cover and the contents
    body: list[Item]
    annexes: list[Table]
    inline_pictures: dict[str, Picture]  # those within a sentence or a cell, by the name of their file
    word_template: str = ""
    fingerprint: str = ""

    @property
    def items(self) -> list[Item]:
        return [*self.synthesis, *self.body]

    @property
    def misnumbered(self) -> list[str]:
        """A remark on each formula that the notebook shows with another number."""
        return [
            f"formula {item.content.id} is {item.name} in the documents, "
            f"but its \\tag in the notebook says {item.content.written_number}; `hydrocalc check --refresh` renumbers it"
            for item in self.items
            if isinstance(item.content, Equation) and item.content.written_number not in ("", item.number)
        ]

    @property
    def contents(self) -> list[tuple[Item, Heading]]:
        """The chapters and their sections."""
        return [
            (item, item.content)
            for item in self.items
            if isinstance(item.content, Heading) and item.content.level <= 2
        ]


def _contents(pieces: Sequence[Piece], inline_pictures: dict[str, Picture]) -> Iterator[Content]:
    prose = read_prose([piece for piece in pieces if isinstance(piece, Markdown)], inline_pictures)
    for piece in pieces:
        if isinstance(piece, Markdown):
            yield from next(prose)
        elif isinstance(piece, Equation | Picture | Verdict | Marker) or (
            isinstance(piece, Table) and not piece.annex
        ):
            yield piece


def _not_to_scale(content: Content) -> Content:
    """A plan is fitted to the page, so the scale written on it no longer holds."""
    if isinstance(content, Picture) and content.is_plan:
        return replace(content, caption=tr("{caption} (fuori scala)").format(caption=content.caption).strip())
    return content


def _without_title(contents: list[Content]) -> list[Content]:
    """A lone `#` heading that comes first is the title, which the cover has."""
    headings = [content for content in contents if isinstance(content, Heading)]
    if [heading for heading in headings if heading.level == 1] == headings[:1] != []:
        return [content for content in contents if content is not headings[0]]
    return contents


def _with_warnings(contents: list[Content], warnings: Sequence[str]) -> list[Content]:
    """The boxes go at the first marker or, with none, before the appendices."""
    if Marker.WARNINGS in contents:
        place = contents.index(Marker.WARNINGS)
    else:
        appendices = (
            index for index, each in enumerate(contents) if isinstance(each, Heading) and each.opens_appendix
        )
        place = next(appendices, len(contents))
    boxes = [Verdict("warning", tr("Avvertenza."), plain(text)) for text in warnings]
    return [each for each in [*contents[:place], *boxes, *contents[place:]] if each is not Marker.WARNINGS]


def _parted(contents: list[Content]) -> tuple[list[Content], list[Content]]:
    """The synthesis, under one heading, and the body."""
    if Marker.END_OF_SYNTHESIS not in contents:
        return [], contents
    end = contents.index(Marker.END_OF_SYNTHESIS)
    synthesis = [replace(each, level=3) if isinstance(each, Heading) else each for each in contents[:end]]
    title = Heading(1, tr("Sintesi"), [node("Str", tr("Sintesi"))], opens_appendix=False)
    if synthesis and isinstance(synthesis[0], Heading):
        title = replace(synthesis[0], level=1)
        del synthesis[0]
    return [title, *synthesis], contents[end + 1 :]


def _numbered(synthesis: list[Content], body: list[Content]) -> Iterator[Item]:
    levels = [
        content.level for content in body if isinstance(content, Heading) and not content.opens_appendix
    ]
    top = min(levels, default=2)
    section: list[int] = []
    in_appendix = False
    counts: Counter[type] = Counter()
    for index, content in enumerate([*synthesis, *body]):
        if isinstance(content, Heading) and index < len(synthesis):
            yield Item(content, anchor=f"ref{index}")
        elif isinstance(content, Heading):
            level = 1 if content.opens_appendix else min(content.level - top + 1, len(section) + 1)
            first_appendix = content.opens_appendix and not in_appendix
            in_appendix |= first_appendix
            section = [*([] if first_appendix else section), 0][:level]
            section[-1] += 1
            number = ".".join(
                [chr(64 + section[0]) if in_appendix else str(section[0]), *map(str, section[1:])]
            )
            yield Item(replace(content, level=level), number, f"ref{index}")
        elif isinstance(content, Table | Picture | Equation) and content.id is not None:
            counts[type(content)] += 1
            yield Item(content, str(counts[type(content)]), f"ref{index}")
        else:
            yield Item(content, anchor=f"ref{index}" if isinstance(content, Picture | Table) else "")


def _target(text: str) -> str:
    """A link's target or a heading's text, in the form that both share."""
    return heading_anchor(unquote(text)).lower()


def _with_references(items: list[Item]) -> list[Item]:
    targets: dict[str, Item] = {}
    for item in items:
        if isinstance(item.content, Heading):
            targets.setdefault(_target(item.content.text), item)
        elif isinstance(item.content, Picture) and item.content.linked:
            # Ids may repeat here: Jupyter calls every pasted picture image.png.
            targets.setdefault(_target(item.content.id or ""), item)
        elif (id := getattr(item.content, "id", None)) and targets.setdefault(_target(id), item) is not item:
            raise InputError(f"the id {id!r} is used twice; give each table, figure and equation its own")

    def resolve(element: Node) -> Node:
        if element["t"] != "Link" or not (link := element["c"][2][0]).startswith("#"):
            return element
        if _target(link) not in targets:
            raise unknown_name("reference", link[1:], targets)
        item = targets[_target(link)]
        return node("Link", NO_ATTRIBUTES, [node("Str", item.reference)], [f"#{item.anchor}", ""])

    return [
        Item(rewrite(item.content, resolve)) if isinstance(item.content, dict) else item for item in items
    ]


def make_document(pieces: Iterable[Piece], title_block: TitleBlock, warnings: Sequence[str] = ()) -> Document:
    """`warnings` are sentences in the report's language."""
    pieces = list(pieces)
    inline_pictures: dict[str, Picture] = {}
    synthesis, body = _parted(
        _with_warnings(list(map(_not_to_scale, _contents(pieces, inline_pictures))), warnings)
    )
    items = _with_references(list(_numbered(synthesis, _without_title(body))))
    annexes = [piece for piece in pieces if isinstance(piece, Table) and piece.annex]
    return Document(title_block, items[: len(synthesis)], items[len(synthesis) :], annexes, inline_pictures)
