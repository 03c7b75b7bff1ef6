"""The pictures that a text names, as `![caption](file)` or as `<img>`."""

import base64
import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from hydrocalc.errors import InputError
from hydrocalc.io._markdown import CODE, PICTURE
from hydrocalc.publish._pictures import Picture, points, read_picture
from hydrocalc.publish._plans import read_plan

_TEXT_WIDTH_PT = 482
_LINK = re.compile(rf"{CODE}|\\[\\!<]|(?P<tag><img\b[^>]*>)|{PICTURE}", re.MULTILINE | re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+?)(?=\s|/?>))""")


def picture_in(data: Mapping[str, Any]) -> Picture | None:
    """The picture among the forms of an output, or of a pasted attachment."""
    if "image/svg+xml" in data:
        return read_picture("".join(data["image/svg+xml"]).encode(), "in an output")
    kind = next((kind for kind in data if kind.startswith("image/")), None)
    return read_picture(base64.b64decode("".join(data[kind])), "in an output") if kind else None


def _resized(picture: Picture, attributes: Mapping[str, str]) -> Picture:
    sizes = {
        **attributes,
        **dict(re.findall(r"(?<![\w-])(width|height) *: *([^;]+)", attributes.get("style", ""))),
    }
    width, height = points(sizes.get("width", "")), points(sizes.get("height", ""))
    if share := re.fullmatch(r"(\d+(?:\.\d+)?) *%", sizes.get("width", "").strip()):
        width = float(share[1]) / 100 * _TEXT_WIDTH_PT
    factor = width / picture.width if width else (height or picture.height) / picture.height
    return picture.scaled(factor)


@dataclass
class Linker:
    """Reads the pictures of a text. `missing` names those of `<img>` tags that could not be read."""

    folder: Path
    attachments: Mapping[str, Any] = field(default_factory=dict)
    pictures: dict[str, Picture] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)

    def link(self, text: str) -> str:
        """`text` in which each picture's source is its key in `pictures`."""
        return _LINK.sub(self._replaced, text)

    def _replaced(self, found: re.Match[str]) -> str:
        if plan := re.fullmatch(r"(.*\.pdf)(?:#page=(\d+))?", unquote(found["source"] or ""), re.IGNORECASE):
            pages = read_plan(self._content(plan[1]), plan[1], int(plan[2]) if plan[2] else None)
            named = (replace(page, id=f"fig-{Path(plan[1]).stem}", linked=True) for page in pages)
            return "\n".join(f"![{found['caption']}]({self._key(page)})" for page in named)
        if found["source"]:
            return f"![{found['caption']}]({self._key(self._read(found['source']))})"
        if not found["tag"]:
            return found[0]
        attributes = {
            name.lower(): html.unescape("".join(values)) for name, *values in _ATTRIBUTE.findall(found["tag"])
        }
        try:
            picture = _resized(self._read(attributes.get("src", "")), attributes)
        except InputError:
            self.missing.append(attributes.get("src", "")[:80])
            return ""
        caption = attributes.get("alt", "")
        key = self._key(picture if caption else replace(picture, id=None))
        return f'<img src="{key}" alt="{html.escape(caption)}">'

    def _key(self, picture: Picture) -> str:
        key = f"picture-{len(self.pictures)}"
        self.pictures[key] = picture
        return key

    def _content(self, name: str) -> bytes:
        try:
            return (self.folder / name.replace("\\", "/")).read_bytes()
        except (OSError, ValueError):
            shown = " ".join(name[:80].split())
            raise InputError(f"picture {shown}: file not found beside the text that names it") from None

    def _read(self, source: str) -> Picture:
        if source.startswith("data:"):
            kind, _, data = source.partition(",")
            try:
                content = base64.b64decode(data) if kind.endswith("base64") else unquote_to_bytes(data)
            except ValueError:
                content = b""
            return replace(read_picture(content, "written in the text"), linked=True)
        name = unquote(source.removeprefix("attachment:")).replace("\\", "/")
        picture = picture_in(self.attachments.get(name, {})) or read_picture(self._content(name), name)
        return replace(picture, id=f"fig-{Path(name).stem}", linked=True)
