"""Typst with a fixed set of fonts, so that every machine sets the same pages."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typst

from hydrocalc.errors import BuildError, InputError
from hydrocalc.publish._pandoc import package_folder

TEMPLATES = Path(__file__).parent / "templates"
_PICTURE_PPI = 170


def math_font() -> Path:
    return package_folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"


def _fonts(folder: Path) -> typst.Fonts:
    # Typst takes whole folders, and matplotlib's has a last-resort font that would hide a missing glyph.
    figure_fonts = (package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf").glob("DejaVuSans[.-]*")
    for font in figure_fonts:
        shutil.copy(font, folder)
    return typst.Fonts(include_system_fonts=False, font_paths=[math_font().parent, folder])


def literal(value: Any) -> str:
    """A Python value as Typst code. Text becomes a string, which Typst never reads as markup."""
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ") + '"'
    if isinstance(value, list | tuple):
        return "(" + "".join(f"{literal(item)}," for item in value) + ")"
    if isinstance(value, dict):
        return "(" + ",".join(f"{key}:{literal(item)}" for key, item in value.items()) + ")"
    return str(value).lower()  # numbers, true, false and none


@contextmanager
def compiler_for(source: Path) -> Iterator[typst.Compiler]:
    """A compiler of `source`, whose errors come out as ours."""
    try:
        yield typst.Compiler(source, font_paths=_fonts(source.parent), ignore_system_fonts=True)
    except RuntimeError as error:  # compiling raises TypstError, a query its base class
        if lacking := re.search(r"the text [`\"]+(.*?)[`\"]+ could not be displayed", str(error)):
            raise InputError(
                f"the PDF's fonts cannot print {lacking[1]!r}; write that text without it"
            ) from None
        raise BuildError(f"typst: {' '.join(str(error).split())}") from None


def rasterise(pictures: Sequence[Path]) -> list[bytes]:
    """SVG files of one folder as PNG, each at its own size."""
    if not pictures:
        return []
    source = pictures[0].with_name("rasterise.typ")
    pages = "".join(
        f"#page(width: auto, height: auto, margin: 0pt, image({literal(path.name)}))\n" for path in pictures
    )
    source.write_text(pages, encoding="utf-8")
    with compiler_for(source) as compiler:
        images: Any = compiler.compile(format="png", ppi=_PICTURE_PPI)
    return images if isinstance(images, list) else [images]
