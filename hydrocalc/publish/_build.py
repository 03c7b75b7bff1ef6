"""One report from start to end: execute the notebook, write each format, put the files in place."""

import json
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from hydrocalc._language import using
from hydrocalc._language.prose import translated
from hydrocalc.doubts import Doubt
from hydrocalc.errors import BuildError, InputError
from hydrocalc.io._title_block import TitleBlock, today
from hydrocalc.publish._document import Document, make_document
from hydrocalc.publish._execute import Notebook, cancelled, execute
from hydrocalc.publish._fingerprint import bears, fingerprint
from hydrocalc.publish._install import install, require_writable
from hydrocalc.publish._jobs import Job
from hydrocalc.publish._left_out import as_warning, missing_glyphs
from hydrocalc.publish._outputs import Attachment, Marker, Piece, pieces_of
from hydrocalc.publish._pandoc import plain_text, read_markdown
from hydrocalc.publish._places import with_own_texts
from hydrocalc.publish._raw_html import obey_html

DOCUMENTS = ("pdf", "docx", "html", "xlsx")


@dataclass(frozen=True)
class Draft:
    notebook: Notebook
    pieces: list[Piece]
    results: dict[str, Any]
    title_block: TitleBlock
    word_template: str
    fingerprint: str


@dataclass(frozen=True)
class Built:
    """The lists are for the console only: they concern the files, and not the calculation."""

    draft: Draft
    remarks: list[str]
    misnumbered: list[str]


def json_bytes(content: Any, *, sort_keys: bool = False) -> bytes:
    return (
        json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False, sort_keys=sort_keys) + "\n"
    ).encode()


def _render(document: Document, format: str) -> bytes:
    # A writer is imported only if its format is asked for.
    writer = getattr(import_module(f"hydrocalc.publish._{format}"), f"to_{format}")
    with tempfile.TemporaryDirectory(prefix="hydrocalc-", ignore_cleanup_errors=True) as folder:
        return writer(document, Path(folder))


def _title(job: Job) -> str:
    return plain_text(obey_html(read_markdown([translated(f"# {job.title}")])[0])) or job.name


def _with_own_doubts(results: dict[str, Any], pieces: Sequence[Piece], block: TitleBlock) -> dict[str, Any]:
    """They are found whatever the formats, so that results.json does not depend on those."""
    warnings = list(results["warnings"])
    printed = [
        vars(piece) for piece in (block, *pieces) if not isinstance(piece, Attachment | Doubt | Marker)
    ]
    text = json.dumps([printed, warnings], ensure_ascii=False, default=lambda _: None)
    for doubt in [*(piece for piece in pieces if isinstance(piece, Doubt)), *missing_glyphs(text)]:
        if as_warning(doubt) not in warnings:
            warnings.append(as_warning(doubt))
    return {**results, "warnings": warnings}


def stale_documents(folder: Path, draft: Draft) -> list[str]:
    """The documents in a report's folder that were made from something else."""
    paths = (folder / f"{folder.name}.{format}" for format in DOCUMENTS)
    return [path.name for path in paths if path.is_file() and not bears(path, draft.fingerprint)]


def make_draft(job: Job, on_cell: Callable[[], None] = lambda: None) -> Draft:
    """Run the notebook, and gather what its documents are made from."""
    notebook, handed = execute(job, on_cell)
    block = TitleBlock(**handed["title_block"])
    with using(job.edition):
        pieces = list(with_own_texts(list(pieces_of(notebook, job.path.parent)), handed["texts"]))
        results = _with_own_doubts(handed["results"], pieces, block)
    return Draft(
        notebook, pieces, results, block, handed["word_template"], fingerprint(job.cells, pieces, results)
    )


def _document_of(job: Job, draft: Draft) -> Document:
    block = draft.title_block
    block = replace(block, title=block.title or _title(job), date=block.date or today().isoformat())
    document = make_document(draft.pieces, block, [warning["text"] for warning in draft.results["warnings"]])
    return replace(document, word_template=draft.word_template, fingerprint=draft.fingerprint)


def build(job: Job, out: Path, formats: Sequence[str], on_cell: Callable[[], None] = lambda: None) -> Built:
    """Write OUT/NAME/. Nothing there changes until every file is ready."""
    folder = out / job.name
    if (folder / job.path.name).resolve() == job.path.resolve():
        raise InputError(f"the report would overwrite its own notebook in {folder}; choose another --out")
    require_writable(folder)
    draft = make_draft(job, on_cell)
    files = {piece.name: piece.text.encode() for piece in draft.pieces if isinstance(piece, Attachment)}
    remarks, misnumbered = [], []
    if wanted := [format for format in DOCUMENTS if format in formats]:
        with using(job.edition):
            document = _document_of(job, draft)

        def write(format: str) -> tuple[str, bytes]:
            with using(job.edition):  # which a thread does not inherit
                return f"{job.name}.{format}", _render(document, format)

        misnumbered = document.misnumbered
        with ThreadPoolExecutor(2) as pool:  # pandoc and Typst work outside Python's lock
            files.update(pool.map(write, wanted))
    files[f"{job.name}.ipynb"] = json_bytes(draft.notebook, sort_keys=True)
    files["results.json"] = json_bytes(draft.results)
    if cancelled.is_set():
        raise BuildError("interrupted")
    if stale := [name for name in stale_documents(folder, draft) if name not in files]:
        remarks.append(f"not rebuilt, and now out of date: {', '.join(stale)}")
    return Built(draft, remarks + install(folder, files), misnumbered)
