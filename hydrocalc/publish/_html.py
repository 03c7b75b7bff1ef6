"""The report as one HTML file that needs no network."""

import base64
from html import escape
from pathlib import Path
from string import Template

from hydrocalc._language import current, tr
from hydrocalc.publish import _cover
from hydrocalc.publish._document import Document, Item
from hydrocalc.publish._glyphs import math_font
from hydrocalc.publish._outputs import Equation, Verdict
from hydrocalc.publish._pandoc import Node, display_math, node, rewrite, write
from hydrocalc.publish._pictures import MEDIA_TYPES, Picture
from hydrocalc.publish._prose import Heading
from hydrocalc.publish._table_layout import PORTRAIT_PT, size_on_page
from hydrocalc.publish._typst import TEMPLATES
from hydrocalc.report._tables import Table
from hydrocalc.report._tones import box_html

_BODY_REM = 56  # as report.html sets it


def _embedded(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _image(picture: Picture) -> str:
    """As wide, for the width of the text, as on paper."""
    width = size_on_page(picture)[0] / PORTRAIT_PT * _BODY_REM
    source = _embedded(picture.content, MEDIA_TYPES[picture.suffix])
    return f'<img src="{source}" alt="{escape(picture.caption)}" style="width:{width:.1f}rem">'


def _live(picture: Picture) -> str:
    data = picture.live.replace("<", "\\u003c")  # so that no name can close the element
    return f'<script class="plan" type="application/json">{data}</script>' if data else ""


def _scripts(document: Document) -> str:
    if not any(isinstance(item.content, Picture) and item.content.live for item in document.items):
        return ""
    return f"<script>\n{(TEMPLATES / 'plan.js').read_text(encoding='utf-8')}</script>"


def _raw(markup: str) -> Node:
    return node("RawBlock", "html", markup)


def _blocks(item: Item) -> list[Node]:
    anchor = f' id="{item.anchor}"' if item.anchor else ""
    match content := item.content:
        case Heading():
            words = [node("Str", item.prefix), *content.inlines]
            return [node("Header", content.level + 1, [item.anchor, [], []], words)]
        case Equation():
            lines = [node("Plain", [display_math(line)]) for line in content.lines]
            number = item.name if item.number else ""
            return [
                _raw(f'<div class="equation"{anchor}><div>'),
                *lines,
                _raw(f"</div><span>{number}</span></div>"),
            ]
        case Picture():
            label = f"<b>{item.name}.</b> " if item.name else ""
            caption = f"<figcaption>{label}{escape(content.caption)}</figcaption>"
            return [_raw(f"<figure{anchor}>{_image(content)}{_live(content)}{caption}</figure>")]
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
    return _raw(f"<nav><h2>{tr('Indice')}</h2>{links}</nav>" if links else "")


def to_html(document: Document, _folder: Path) -> bytes:
    def embed(element: Node) -> Node:
        if element["t"] != "Image":
            return element
        return node("RawInline", "html", _image(document.inline_pictures[element["c"][2][0]]))

    block = document.title_block
    logo = _cover.logo(block)
    texts = {
        "title": block.title,
        "subtitle": block.subtitle,
        "project": block.project,
        "client": block.client,
        "notice": _cover.notice(block),
    }
    blocks = [part for item in document.synthesis for part in _blocks(item)]
    blocks += [_contents(document), *(part for item in document.body for part in _blocks(item))]
    page = Template((TEMPLATES / "report.html").read_text(encoding="utf-8")).substitute(
        {name: escape(text, quote=False) for name, text in texts.items()},
        language=current().language,
        scripts=_scripts(document),
        fingerprint=document.fingerprint,
        font=_embedded(math_font().read_bytes(), "font/ttf"),
        logo=_image(logo) if logo else "",
        fields="".join(
            f"<div><small>{name}</small>{escape(value)}</div>" for name, value in _cover.title_fields(block)
        ),
        revisions=_cover.revisions(block).html(name=""),
        body=write(rewrite(blocks, embed), "html5", "--mathml").decode(),
    )
    return page.encode()
