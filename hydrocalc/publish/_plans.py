"""The pages of a PDF, such as a plan, as pictures: PDF/A and Word can hold them in no other way."""

import io
import logging
import tempfile
from dataclasses import replace
from pathlib import Path

from hydrocalc.errors import BuildError, InputError
from hydrocalc.io._text import refusing_damage
from hydrocalc.publish._pictures import Picture, read_picture
from hydrocalc.publish._typst import rasterise_pages

_LONG_SIDE_PT = 1400  # which Typst turns into 3,300 pixels
_MOST_PAGES = 60
_LARGEST_PNG = 2_000_000  # a larger one is a scan or an aerial photo, which JPEG suits better


def _long_sides(content: bytes, name: str) -> list[float]:
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    damaged = f"{name}: damaged, or locked with a password; print it to a new PDF"
    with refusing_damage(damaged):
        boxes = [page.cropbox for page in pypdf.PdfReader(io.BytesIO(content)).pages]
        sides = [float(max(abs(box.width), abs(box.height))) for box in boxes]
    if not all(sides):
        raise InputError(damaged)
    return sides


def _compact(png: bytes) -> bytes:
    from PIL import Image

    if len(png) <= _LARGEST_PNG:
        return png
    buffer = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").save(buffer, "JPEG", quality=92)
    return buffer.getvalue()


def read_plan(content: bytes, name: str, page: int | None = None) -> list[Picture]:
    """Each page, or the one asked for, at its size on paper."""
    sides = dict(enumerate(_long_sides(content, name), 1))
    if page is not None and page not in sides:
        raise InputError(f"{name}: no page {page}; it has {len(sides)}")
    chosen = sides if page is None else {page: sides[page]}
    if not 0 < len(chosen) <= _MOST_PAGES:
        raise InputError(
            f"{name}: expected 1 to {_MOST_PAGES} pages, got {len(chosen)}; name one, as {name}#page=2"
        )
    with tempfile.TemporaryDirectory(prefix="hydrocalc-", ignore_cleanup_errors=True) as folder:
        Path(folder, "plan.pdf").write_bytes(content)
        pages = [
            f'scale({100 * _LONG_SIDE_PT / side:.2f}%, reflow: true, image("plan.pdf", page: {number}))'
            for number, side in chosen.items()
        ]
        try:
            images = rasterise_pages(pages, Path(folder))
        except BuildError as error:
            raise InputError(f"{name}: cannot be drawn ({error}); print it to a new PDF") from None
    plans = []
    for image, side in zip(images, chosen.values(), strict=True):
        picture = read_picture(_compact(image), name)
        plans.append(replace(picture.scaled(side / max(picture.width, picture.height)), is_plan=True))
    return plans
