"""HTML in Markdown, obeyed as Jupyter does. pandoc writes such a text as HTML and reads it back."""

import re
from collections.abc import Iterator

from hydrocalc.publish._pandoc import NO_ATTRIBUTES, Node, display_math, node, nodes_in, read, rewrite, write

_ELEMENTS = (
    "a abbr address article aside audio b big blockquote br button canvas caption center cite code col colgroup dd del "
    "details div dl dt em embed figcaption figure font footer h1 h2 h3 h4 h5 h6 header hr i iframe img input ins kbd li "
    "link mark meta nav object ol p pre q s samp script section small source span strike strong style sub summary sup "
    "svg table tbody td tfoot th thead tr tt u ul var video wbr"
)
_TAG = re.compile(rf"</?(?:{_ELEMENTS.replace(' ', '|')})(?![\w-])", re.IGNORECASE)
_IN_BLOCK = re.compile(
    r"\\(?P<escaped>[!-/:-@\[-`{-~])|\$\$(?P<display>.+?)\$\$|\$(?P<inline>[^\s$][^$\n]*)(?<! )\$"
)
# What a page cannot show. pandoc would fetch the address of an <iframe>.
_LIVE = re.compile(
    r"<(iframe|video|audio|object|embed|canvas|svg|script|style)\b(?:.*?</\1\s*>|[^>]*>)",
    re.IGNORECASE | re.DOTALL,
)


def _unknown_as_typed(element: Node) -> Node:
    """What only looks like a tag, as in `Q<Qmax e H>0`, is text."""
    match element:
        case {"t": "RawInline", "c": [_, text]} if not _TAG.match(text):
            return node("Str", text)
        case {"t": "RawBlock", "c": [_, text]} if not _TAG.search(text):
            return node("Para", [node("Str", " ".join(text.split()))])
    return element


def _unwrapped(blocks: list[Node]) -> Iterator[Node]:
    for block in blocks:
        if block["t"] == "Div":
            yield from _unwrapped(block["c"][1])
        else:
            yield node("Para", block["c"]) if block["t"] == "Plain" else block


def obey_html(blocks: list[Node]) -> list[Node]:
    """The blocks with no raw HTML left, and with none of its scripts, styles and addresses to fetch."""
    blocks = rewrite(blocks, _unknown_as_typed)
    if not any(nodes_in(blocks, "RawInline", "RawBlock")):
        return blocks
    kept: list[Node] = []  # what HTML would not bring back whole

    def keep(element: Node) -> str:
        kept.append(element)
        return f'<span data-kept="{len(kept) - 1}"></span>'

    def in_block(found: re.Match[str]) -> str:
        if found["escaped"]:  # a value that a template put there stays text
            return f"&#{ord(found['escaped'])};"
        if found["display"]:
            return keep(display_math(found["display"]))
        return keep(node("Math", {"t": "InlineMath"}, found["inline"]))

    def set_aside(element: Node) -> Node:
        match element:
            case {"t": "Note", "c": content}:
                return node("RawInline", "html", keep(node("Note", restored(through_html(content)))))
            case {"t": "Math"}:
                return node("RawInline", "html", keep(element))
            case {"t": "Link", "c": [_, _, target]} if target[0].startswith("#"):
                return node("RawInline", "html", keep(node("Link", NO_ATTRIBUTES, [], target)))
            case {"t": "RawBlock", "c": [_, text]}:
                return node("RawBlock", "html", _IN_BLOCK.sub(in_block, text))
        return element

    def restore(element: Node) -> Node:
        match element:
            case {"t": "Span", "c": [[_, _, [["kept", index]]], _]}:
                return kept[int(index)]
            case {"t": "Link", "c": [_, words, [address, _]]} if not re.match("https?:|mailto:", address):
                return node("Span", NO_ATTRIBUTES, words)
            case {"t": "Span" | "Div" | "Link" | "Code" | "CodeBlock" | "Image", "c": [_, *content]}:
                return node(element["t"], NO_ATTRIBUTES, *content)
        return element

    def through_html(content: list[Node]) -> list[Node]:
        markup = write(content, "html5", "--syntax-highlighting=none").decode()
        return read(_LIVE.sub("", markup).encode(), "html-auto_identifiers", "--sandbox")

    def restored(content: list[Node]) -> list[Node]:
        return list(_unwrapped(rewrite(content, restore)))

    return restored(through_html(rewrite(blocks, set_aside)))
