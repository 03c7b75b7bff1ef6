"""The report as one HTML file that needs no network."""

import base64
from html import escape
from pathlib import Path
from string import Template

from hydrocalc.publish import _cover
from hydrocalc.publish._document import Document, Heading, Item
from hydrocalc.publish._outputs import Equation, Picture, Verdict
from hydrocalc.publish._pandoc import Node, display_math, node, write
from hydrocalc.publish._typst import TEMPLATES, math_font
from hydrocalc.report._tables import Table
from hydrocalc.report._tones import box_html

_MEDIA = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "jpg": "image/jpeg",
    "jpeg": "image/jpeg",
    "ttf": "font/ttf",
}


def _embedded(content: bytes, suffix: str) -> str:
    return f"data:{_MEDIA[suffix.lstrip('.').lower()]};base64,{base64.b64encode(content).decode()}"


def _raw(markup: str) -> Node:
    return node("RawBlock", "html", markup)


def _blocks(item: Item) -> list[Node]:
    anchor = f' id="{item.anchor}"' if item.anchor else ""
    match content := item.content:
        case Heading():
            return [
                node(
                    "Header",
                    content.level + 1,
                    [item.anchor, [], []],
                    [node("Str", item.prefix), *content.inlines],
                )
            ]
        case Equation():
            lines = [node("Plain", [display_math(line)]) for line in content.lines]
            number = item.name if item.number else ""
            return [
                _raw(f'<div class="equation"{anchor}><div>'),
                *lines,
                _raw(f"</div><span>{number}</span></div>"),
            ]
        case Picture():
            caption = escape(content.caption)
            image = f'<img src="{_embedded(content.content, content.suffix)}" alt="{caption}">'
            return [
                _raw(
                    f"<figure{anchor}>{image}<figcaption><b>{item.name}.</b> {caption}</figcaption></figure>"
                )
            ]
        case Table():
            return [_raw(f"<div{anchor}>{content.html(item.name)}</div>")]
        case Verdict():
            return [_raw(box_html(content.tone, content.head, content.body))]
    assert isinstance(content, dict)
    return [content]


def _contents(document: Document) -> Node:
    links = "".join(
        f'<a class="level{heading.level}" href="#{item.anchor}">{item.prefix}{escape(heading.text)}</a>'
        for item, heading in document.contents
    )
    return _raw(f"<nav><h2>Indice</h2>{links}</nav>" if links else "")


def to_html(document: Document, _folder: Path) -> bytes:
    block = document.title_block
    logo = Path(block.logo)
    texts = {
        "title": block.title,
        "subtitle": block.subtitle,
        "project": block.project,
        "client": block.client,
    }
    blocks = [part for item in document.synthesis for part in _blocks(item)]
    blocks += [_contents(document), *(part for item in document.body for part in _blocks(item))]
    page = Template((TEMPLATES / "report.html").read_text(encoding="utf-8")).substitute(
        {
            name: escape(text, quote=False)
            for name, text in (texts | {"notice": _cover.notice(block)}).items()
        },
        font=_embedded(math_font().read_bytes(), "ttf"),
        logo=f'<img src="{_embedded(logo.read_bytes(), logo.suffix)}" alt="">' if block.logo else "",
        fields="".join(
            f"<div><small>{name}</small>{escape(value)}</div>" for name, value in _cover.title_fields(block)
        ),
        revisions=_cover.revisions(block).html(name=""),
        body=write(blocks, "html5", "--mathml").decode(),
    )
    return page.encode()
