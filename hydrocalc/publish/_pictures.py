"""Pictures as every format can hold them: upright, in SVG, PNG or JPEG, and of a known size."""

import io
import re
from dataclasses import dataclass, replace
from xml.etree import ElementTree

from hydrocalc.errors import InputError
from hydrocalc.io._text import refusing_damage

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png", "jpg": "image/jpeg"}
_MOST_PIXELS = 3600  # along a side: 300 to the inch over the length of an A4 page
_MOST_PHOTO_PIXELS = 2400
_PHOTO_HEIGHT_PT = 320  # so that two fit on a page, unless the text gives a size
_SIDES_PT = (0.01, 1e9)
_RESOLUTIONS = (96, 5000)  # dots to the inch; the lower stands for any that is out of range
_ORIENTATION = 0x0112  # the EXIF tag
_POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "pc": 12.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}


@dataclass(frozen=True)
class Picture:
    """`width` and `height` are in points, before it is fitted to the page."""

    suffix: str
    content: bytes
    width: float
    height: float
    id: str | None = ""  # with None it has no number
    caption: str = ""
    linked: bool = False  # from a text, and named after its file
    is_plan: bool = False  # a page of a PDF
    live: str = ""  # JSON from which templates/plan.js draws it again

    def scaled(self, factor: float) -> "Picture":
        return replace(self, width=self.width * factor, height=self.height * factor)

    def size_within(self, width: float, height: float) -> tuple[float, float]:
        factor = min(1.0, width / self.width, height / self.height)
        return max(round(self.width * factor, 2), 0.01), max(round(self.height * factor, 2), 0.01)


def points(length: str) -> float | None:
    """A length of HTML or SVG, if it is absolute.

    >>> points("400"), points("1in"), points("50%")
    (300.0, 72.0, None)
    """
    found = re.fullmatch(r"\s*(\d*\.?\d+)\s*([a-z]*)\s*", length)
    return float(found[1]) * _POINTS[found[2]] if found and found[2] in _POINTS else None


def _drawing(content: bytes) -> Picture:
    _, root = next(ElementTree.iterparse(io.BytesIO(content), ["start"]))
    box = [float(side) for side in root.get("viewBox", "0 0 300 150").replace(",", " ").split()]
    width = points(root.get("width", "")) or box[2] * _POINTS["px"]
    return Picture("svg", content, width, points(root.get("height", "")) or width * box[3] / box[2])


def _raster(content: bytes) -> Picture:
    from PIL import Image, ImageOps

    original = Image.open(io.BytesIO(content))
    is_photo = original.format in ("JPEG", "MPO")
    most = _MOST_PHOTO_PIXELS if is_photo else _MOST_PIXELS
    ready = (
        original.format in ("JPEG", "PNG")
        and original.mode in ("RGB", "RGBA", "L", "P", "1")
        and original.getexif().get(_ORIENTATION, 1) == 1
        and max(original.size) <= most
    )
    stated = float(original.info.get("dpi", [0])[0])
    resolution = stated if _RESOLUTIONS[0] <= stated <= _RESOLUTIONS[1] else _RESOLUTIONS[0]
    image = ImageOps.exif_transpose(original)  # which reads it all, and so finds a damaged file
    width, height = (pixels * 72 / resolution for pixels in image.size)
    if not ready:
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
        image.thumbnail((most, most))
        buffer = io.BytesIO()
        image.save(buffer, "JPEG" if is_photo else "PNG", quality=88, icc_profile=None)
        content = buffer.getvalue()
    if is_photo:
        return Picture("jpg", content, width, height).scaled(min(1, _PHOTO_HEIGHT_PT / height))
    return Picture("png", content, width, height)


def read_picture(content: bytes, name: str) -> Picture:
    """The picture in a file's bytes, whatever its name says that it is."""
    from PIL.Image import DecompressionBombError

    with refusing_damage(f"picture {name}: damaged, or of an unknown kind; save it as JPEG, PNG or SVG"):
        is_drawing = content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in content
        try:
            picture = _drawing(content.strip()) if is_drawing else _raster(content)
        except DecompressionBombError:
            raise InputError(f"picture {name}: too many pixels; save it at a lower resolution") from None
    if not all(_SIDES_PT[0] < side < _SIDES_PT[1] for side in (picture.width, picture.height)):
        raise InputError(f"picture {name}: it states no usable size; save it again as JPEG, PNG or SVG")
    return picture
