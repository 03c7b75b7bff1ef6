"""Standards and literature, each written once in chapters/references.yaml."""

import re
from functools import cache
from pathlib import Path

from markupsafe import Markup

from hydrocalc._language import tr
from hydrocalc.errors import unknown_name
from hydrocalc.io.yaml_files import read_yaml
from hydrocalc.report._wording import quoted


@cache
def _entries() -> dict[str, str]:
    return read_yaml(Path(__file__).with_name("chapters") / "references.yaml")


def cite(*keys: str) -> Markup:
    """A Markdown list of these works."""
    for key in keys:
        if key not in _entries():
            raise unknown_name("reference", key, _entries())
    items = "\n".join(f"- {tr(_entries()[key])}" for key in keys)
    return Markup("\n\n" + re.sub("«(.*?)»", lambda title: quoted(title[1]), items) + "\n\n")
