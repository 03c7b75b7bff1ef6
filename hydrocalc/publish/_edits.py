"""Files of a report that somebody changed after the build, which the next build must not destroy."""

import hashlib
import json
from collections.abc import Mapping
from itertools import count
from pathlib import Path

_MADE_TO_EDIT = (".docx", ".xlsx")
_TYPST_HEADER = b"%PDF-1.7\n%\x80\x80\x80\x80"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _ledger(folder: Path) -> Path:
    return folder.with_name(f".{folder.name}.written")


def _written(folder: Path) -> dict[str, list[str]]:
    """The digests of what builds have written, by file name."""
    try:
        return {name: list(digests) for name, digests in json.loads(_ledger(folder).read_bytes()).items()}
    except (OSError, ValueError, AttributeError, TypeError):
        return {}


def _is_edited(path: Path, content: bytes, digests: list[str]) -> bool:
    if _digest(content) in digests:
        return False
    if path.suffix == ".pdf":
        # It may come from another machine's build, through git. A signature or a note adds a second end.
        as_set = content.startswith(_TYPST_HEADER) and content.partition(b"%%EOF")[2].strip() == b""
        return not as_set
    return bool(digests) or path.suffix in _MADE_TO_EDIT


def names_to_keep(folder: Path, files: Mapping[str, bytes]) -> dict[str, str]:
    """A free name for each edited file that `files` would replace. It records `files` as a build's own."""
    files = {name: content for name, content in files.items() if not name.endswith(".json")}  # nobody's text
    if not files:
        return {}
    written, kept = _written(folder), {}
    for name, new in files.items():
        path, digests = folder / name, [_digest(new)]
        if path.is_file() and (old := path.read_bytes()) != new:
            if _is_edited(path, old, written.get(name, [])):
                free = (path.with_stem(f"{path.stem}.edited-{number}") for number in count(1))
                kept[name] = next(each for each in free if not each.exists()).name
            else:
                digests.append(_digest(old))  # which stays, if this build stops before its end
        written[name] = digests
    _ledger(folder).write_text(json.dumps(written), encoding="utf-8")
    return kept
