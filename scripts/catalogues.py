"""Bring the English catalogues in line with the Italian texts: python scripts/catalogues.py [CATALOGUE ...]

A new text is added with no translation, and a changed one with its old translation, marked fuzzy.
"""

import ast
import csv
import re
import sys
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import jinja2
import polib

from hydrocalc._language import LABEL_PARTS, SHARED
from hydrocalc._language.code import pattern
from hydrocalc._language.prose import sentences
from hydrocalc.io._notebook import TEXT_MAGIC, cell_source, cell_tags, read_cells
from hydrocalc.io.yaml_files import read_yaml
from hydrocalc.report import _units, glossary
from hydrocalc.works.channel import read_channel
from hydrocalc.works.main import read_main

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "hydrocalc"
FOLDER = PACKAGE / "_language/en"
Text = tuple[str, bool]  # and whether it must be translated: a lone lower-case word may be a key, or Italian

_OWNERS = {
    "report/plots": "plots",
    "report": "report",
    "publish": "documents",
    "verification": "verification",
}
_MARKED_ARGUMENT = {"tr": 0, "noted": 0, "warn": 2, "Doubt": 2}
_NOT_FOR_THE_REPORT = {"InputError": 0, "ValueError": 0, "warn": 1, "equation": 1, "formula": 1}
_DATA_KEYS = ("label", "note", "description", "tolerances", "causes")
_LABEL_COLUMNS = ("label", "where", "note")
_TITLE_KEYS = ("title", "subtitle", "project", "description")


def _is_words(text: str) -> bool:
    """Neither a key, a unit, a formula nor a file's name."""
    bare = re.sub(r"\{[^{}]*\}", "", text)
    is_code = re.fullmatch(r"[a-z0-9_./:{}*-]*|.*(\*\*\d| [*/] [\w(]+.* [*/] ).*|\w+ = [^,]*[*/(].*", bare)
    return bool(re.search(r"[^\W\d_][a-zà-ù]{2}", bare)) and not is_code and text not in _units.UNITS


def _called(node: ast.AST) -> str:
    function = getattr(node, "func", None)
    return getattr(function, "id", "") or getattr(function, "attr", "")


def _quoted(node: ast.AST) -> Iterator[Text]:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
        return
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value, _is_words(node.value)
    elif isinstance(node, ast.JoinedStr):
        words, children = pattern(node)  # type: ignore[assignment]
        yield words, _is_words(words)
    elif isinstance(node, ast.Call) and (skipped := _NOT_FOR_THE_REPORT.get(_called(node))) is not None:
        children = [child for child in children if child not in node.args[skipped : skipped + 1]]
    for child in children:
        yield from _quoted(child)


def _of_template(source: str) -> Iterator[Text]:
    yield from ((sentence, True) for sentence in sentences(source))
    environment = jinja2.Environment(comment_start_string="{/*", comment_end_string="*/}")
    for constant in environment.parse(source).find_all(jinja2.nodes.Const):
        if isinstance(constant.value, str):
            yield constant.value, _is_words(constant.value)
    for counted in environment.parse(source).find_all(jinja2.nodes.Filter):
        if counted.name == "counted":
            yield from ((word.value, True) for word in counted.args if isinstance(word, jinja2.nodes.Const))


def _of_notebook(path: Path) -> Iterator[Text]:
    for cell in read_cells(path):
        source = cell_source(cell)
        if cell["cell_type"] == "markdown":
            yield from ((sentence, True) for sentence in sentences(source))
        elif source.startswith(TEXT_MAGIC):
            yield from _of_template(source.partition("\n")[2])
        elif "parameters" not in cell_tags(cell):
            yield from _quoted(ast.parse(source))


def _of_package(catalogue: str) -> Iterator[Text]:
    for path in sorted(PACKAGE.rglob("*.py")):
        owners = (owner for folder, owner in _OWNERS.items() if path.is_relative_to(PACKAGE / folder))
        if next(owners, "warnings") != catalogue:
            continue
        calls = [
            node
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Call)
        ]
        for call in sorted(calls, key=lambda call: call.lineno):
            at = _MARKED_ARGUMENT.get(_called(call), len(call.args))
            if at < len(call.args) and isinstance(text := getattr(call.args[at], "value", None), str):
                yield text, True


def _of_yaml(content: Any, keys: tuple[str, ...], *, wanted: bool = False) -> Iterator[Text]:
    if isinstance(content, str):
        yield content, wanted and bool(content)
    elif isinstance(content, list):
        for item in content:
            yield from _of_yaml(item, keys, wanted=wanted)
    elif isinstance(content, dict):
        for key, item in content.items():
            if key == "where" and isinstance(item, str):
                yield from _of_label(item)
            elif key != "source":  # a published report keeps its title
                yield from _of_yaml(item, keys, wanted=wanted or key in keys)


def _of_label(label: str) -> Iterator[Text]:
    return ((part, bool(re.search(r"[^\W\d_][a-zà-ù]{2}", part))) for part in LABEL_PARTS.split(label)[::2])


def _of_case(folder: Path) -> Iterator[Text]:
    for path in sorted(folder.rglob("*.yaml")):
        if not path.stem.endswith("title_block"):
            yield from _of_yaml(read_yaml(path), _DATA_KEYS)
    for path in sorted(folder.rglob("*.csv")):
        lines = [line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
        for row in csv.DictReader(lines, delimiter=";" if ";" in lines[0] else ","):
            for column, cell in row.items():
                yield from _of_label(cell) if column in _LABEL_COLUMNS else [(cell, False)]


def _example_names() -> list[str]:
    folder = ROOT / "data/example"
    reaches = read_channel(folder / "channel_template.xlsx").reaches
    mains = (
        read_main(folder / name) for name in ("reaches.csv", "rising_main.csv", "penstock_template.xlsx")
    )
    return [*(name for main in mains for name in main.names), *(reach.name for reach in reaches)]


def names() -> list[str]:
    cases = sorted({path.parent.name for path in ROOT.glob("data/*/*published.csv")})
    return [
        *SHARED,
        *sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb")),
        *(f"data_{case}" for case in (*cases, "example")),
    ]


def _texts(catalogue: str) -> Iterator[Text]:
    if (notebook := ROOT / f"notebooks/{catalogue}.ipynb").exists():
        yield from _of_notebook(notebook)
    yield from _of_package(catalogue)
    if catalogue == "data_example":
        yield from ((name, True) for name in _example_names())
    elif catalogue.startswith("data_"):
        yield from _of_case(ROOT / "data" / catalogue.removeprefix("data_"))
    elif catalogue == "glossary":
        yield from ((entry.label, True) for entry in glossary.rows())
    elif catalogue == "chapters":
        for path in sorted(PACKAGE.glob("report/chapters/*.md")):
            yield from _of_template(path.read_text(encoding="utf-8"))
        for citation in read_yaml(PACKAGE / "report/chapters/references.yaml").values():
            yield citation, False
    elif catalogue == "documents":
        for path in sorted(ROOT.glob("data/*/*title_block.yaml")):
            yield from _of_yaml(read_yaml(path), _TITLE_KEYS)


def texts(catalogue: str) -> dict[str, bool]:
    """Every text that the catalogue may hold, in order, and whether it must."""
    found: dict[str, bool] = {}
    for text, required in _texts(catalogue):
        found[text] = found.get(text, False) or required
    return found


def read(catalogue: str) -> polib.POFile:
    path = FOLDER / f"{catalogue}.po"
    return polib.pofile(str(path)) if path.exists() else polib.POFile()


def update(catalogue: str) -> polib.POFile:
    old, wanted = {entry.msgid: entry for entry in read(catalogue)}, texts(catalogue)
    gone = [text for text in old if text not in wanted and old[text].msgstr]
    new = polib.POFile(wrapwidth=0)
    new.metadata = {"Language": "en", "MIME-Version": "1.0", "Content-Type": "text/plain; charset=UTF-8"}
    for text, required in wanted.items():
        if text in old:
            new.append(old[text])
        elif required and (nearest := get_close_matches(text, gone, 1, 0.7)):
            new.append(polib.POEntry(msgid=text, msgstr=old[nearest[0]].msgstr, flags=["fuzzy"]))
        elif required:
            new.append(polib.POEntry(msgid=text))
    new.save(str(FOLDER / f"{catalogue}.po"), newline="\n")
    return new


if __name__ == "__main__":
    for name in sys.argv[1:] or names():
        entries = update(name)
        print(f"{name}: {len(entries) - len(entries.translated_entries())} of {len(entries)} to translate")
