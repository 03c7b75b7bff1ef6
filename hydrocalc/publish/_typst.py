"""Typst with a fixed set of fonts, so that every machine sets the same pages."""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hydrocalc.errors import BuildError
from hydrocalc.publish._glyphs import fallback_fonts, math_font

TEMPLATES = Path(__file__).parent / "templates"


def literal(value: Any) -> str:
    """A Python value as Typst code. Text becomes a string, which Typst never reads as markup."""
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ") + '"'
    if isinstance(value, list | tuple):
        return "(" + "".join(f"{literal(item)}," for item in value) + ")"
    if isinstance(value, dict):
        return "(" + ",".join(f"{key}:{literal(item)}" for key, item in value.items()) + ")"
    return str(value).lower()  # numbers, true, false and none


def _typeset(source: Path, date: str = "") -> None:
    # Typst takes whole folders, and matplotlib's has a last-resort font that would hide a missing glyph.
    for font in fallback_fonts():
        shutil.copyfile(font, source.with_name(font.name))
    script = Path(__file__).with_name("_typst_process.py")
    command: list[str | Path] = [sys.executable, "-P", "-Xutf8", script, source, math_font().parent, date]
    run = subprocess.run(command, capture_output=True, check=False)
    message = run.stderr.decode(errors="replace")
    if run.returncode:
        raise BuildError(f"typst: {' '.join(message.split())[-400:] or 'stopped before its end'}")


def pdf_of(source: Path, date: str) -> bytes:
    """A PDF/A from a source that uses templates/report.typ."""
    shutil.copyfile(TEMPLATES / "report.typ", source.with_name("report.typ"))
    _typeset(source, date)
    return source.with_name("out.pdf").read_bytes()


def rasterise_pages(contents: Sequence[str], folder: Path) -> list[bytes]:
    """Each piece of Typst code as a PNG of its own size."""
    source = folder / "rasterise.typ"
    pages = (f"#page(width: auto, height: auto, margin: 0pt, {content})\n" for content in contents)
    source.write_text("".join(pages), encoding="utf-8")
    _typeset(source)
    return [(folder / f"out-{index}.png").read_bytes() for index in range(len(contents))]


def rasterise(pictures: Sequence[Path]) -> list[bytes]:
    """SVG files of one folder as PNG."""
    images = [f"image({literal(path.name)})" for path in pictures]
    return rasterise_pages(images, pictures[0].parent) if pictures else []
