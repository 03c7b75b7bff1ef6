"""The engineer's own texts, as the notebook shows them and as a build receives them."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from hydrocalc._language import tr
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._markdown import PICTURE_SOURCE
from hydrocalc.io._own_texts import PHOTOS, OwnFile, OwnTexts
from hydrocalc.io._workbook import portable_name
from hydrocalc.report._results import Results
from hydrocalc.report._units import scale
from hydrocalc.report._wording import DASH, escape, with_unit


def _rendered(file: OwnFile, variables: Mapping[str, Any], results: Results) -> str:
    """The Markdown of a text, which may quote the notebook's variables and its recorded values."""
    from hydrocalc.report import _prose
    from hydrocalc.report._references import cite

    values = results.on_basis(results.parameters.get("basis"))

    def result(key: str, unit: str = "", digits: int = 2) -> str:
        if key not in values:
            raise unknown_name("result", key, values)
        value, stored = values[key]["value"], values[key]["unit"]
        if value is None:
            return DASH
        return _prose.unit(value / scale(stored), unit, digits) if unit else with_unit(value, stored, digits)

    functions = {"result": result, "checks": results.checks, "cite": cite}
    name = portable_name(file.path)
    try:
        return "".join(map(str, _prose.render(file.template or "", variables, None, functions, name)))
    except (ArithmeticError, AttributeError, LookupError, NameError, TypeError, ValueError) as error:
        raise InputError(str(error) if str(error).startswith(name) else f"{name}: {error}") from None


def on_screen(file: OwnFile, variables: Mapping[str, Any], results: Results) -> str:
    """Markdown for JupyterLab, which finds a picture from the notebook's folder."""
    folder = Path(os.path.relpath(file.path.parent)).as_posix()

    def moved(found: re.Match[str]) -> str:
        is_file = not re.match(r"\w+:|/", found["source"])
        return found["opening"] + quote(f"{folder}/{unquote(found['source'])}") if is_file else found[0]

    if file.template is None:
        address = quote(f"{folder}/{file.path.name}")
        if file.path.suffix.lower() in PHOTOS:
            return f"![{escape(file.caption)}]({address})"
        return tr("*Nei documenti segue il contenuto di* {link}.").format(
            link=f"[{escape(file.path.name)}]({address})"
        )
    try:
        text = _rendered(file, variables, results)
    except InputError:
        notice = tr("*I valori citati in questo testo sono calcolati più avanti, e compaiono nei documenti.*")
        text = f"{notice}\n\n" + re.sub(r"(?s)\{/\*.*?\*/\}", "", file.template)
    return PICTURE_SOURCE.sub(moved, text)


def handed(texts: OwnTexts, variables: Mapping[str, Any], results: Results) -> dict[str, Any]:
    """For the build. The texts are filled in when the notebook has ended, so that each can quote any result."""

    def entry(file: OwnFile) -> dict[str, Any]:
        text = file.template and _rendered(file, variables, results)
        return {
            "path": str(file.path),
            "name": portable_name(file.path),
            "caption": file.caption,
            "text": text,
        }

    return {
        "texts": {place: list(map(entry, files)) for place, files in texts.by_place.items()},
        "word_template": str(texts.word_template or ""),
    }
