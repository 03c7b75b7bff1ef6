"""How Markdown marks code and pictures, for all who look for them: the screen, the own texts and the build."""

import re

CODE = r"(?P<code>^ *(?P<fence>`{3,}|~{3,})(?s:.*?)^ *(?P=fence)|`[^`\n]+`|\\\$)"
_CAPTION = r"(?:\\.|\[[^\]]*\]|[^\]\\])*"
_SOURCE = r"(?P<source>(?:\([^()\n]*\)|[^()\n])+?)"
PICTURE = rf"""!\[(?P<caption>{_CAPTION})\]\( *<?{_SOURCE}>?(?: +["'][^\n]*?["'])? *\)"""
# The source of a Markdown picture or of an <img>, after its `opening`.
PICTURE_SOURCE = re.compile(
    rf"""(?P<opening>!\[{_CAPTION}\]\( *<?|<img\b[^>]*?\bsrc=["']){_SOURCE}(?=>? *\)| +["']|["'][\s/>])""",
    re.IGNORECASE,
)
_FIGURE = re.compile(rf"{CODE}|<!--(?s:.*?)-->|^ *{PICTURE} *$", re.MULTILINE)


def count_figures(text: str) -> int:
    r"""The pictures that have a line to themselves.

    >>> count_figures("![A](a.png)\n![B](b.png) and ![C](c.png)\n<!--\n![D](d.png)\n-->")
    1
    """
    return sum(bool(found["source"]) for found in _FIGURE.finditer(text))
