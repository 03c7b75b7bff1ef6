"""The colours of verdicts and warnings, the same on screen and in every document."""

from html import escape

TONES = {
    "passed": "#2e7d32",
    "failed": "#b3261e",
    "to_confirm": "#9a6700",
    "warning": "#9a6700",
    "note": "#5b6770",
}


def box_html(tone: str, head: str, body: str) -> str:
    """A verdict, a warning or a note, for a notebook or a web page."""
    return (
        f'<p class="verdict mathjax_ignore" style="border-left:3px solid {TONES[tone]};padding:.3em .8em">'
        f'<b style="color:{TONES[tone]}">{escape(head, quote=False)}</b> {escape(body, quote=False)}</p>'
    )
