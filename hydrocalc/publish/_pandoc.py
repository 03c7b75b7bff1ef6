"""pandoc, and the few pieces of its syntax tree that the writers build."""

import json
import os
import re
import subprocess
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from hydrocalc.errors import BuildError, InputError
from hydrocalc.report._wording import DOLLAR

Node = dict[str, Any]
_API_VERSION = [1, 23, 1]
_MARKDOWN = "commonmark+tex_math_dollars+pipe_tables+strikeout+footnotes"  # with no curled quotes
_SEPARATOR = "<!--hydrocalc-->"
NO_ATTRIBUTES: list[Any] = ["", [], []]


def package_folder(name: str) -> Path:
    """Where a package is installed, found without the cost of importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise BuildError(f"the package {name} is missing; install hydrocalc again")
    return Path(spec.origin).parent


@cache
def _program() -> str:
    """The pinned one, never the system's."""
    return str(package_folder("pypandoc") / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc"))


def _run(content: bytes, arguments: Sequence[str], folder: Path | None = None) -> bytes:
    command = [_program(), "--eol=lf", *arguments, "+RTS", "-A32m", "-RTS"]
    run = subprocess.run(command, input=content, capture_output=True, cwd=folder, check=False)
    if run.returncode:
        message = " ".join(run.stderr.decode(errors="replace").split())
        if bad := re.search(
            r"convert TeX math (.*?), rendering as TeX.*?(unexpected .*?) expecting", message
        ):
            raise InputError(f"cannot typeset the formula `{bad[1][:120]}` ({bad[2]}); correct its TeX")
        raise BuildError(f"pandoc: {message[:400]}")
    return run.stdout


def read_whole(content: bytes, format: str, *options: str) -> dict[str, Any]:
    return json.loads(_run(content, ["--quiet", "--from", format, "--to", "json", *options]))


def read(content: bytes, format: str, *options: str) -> list[Node]:
    """The blocks of a document."""
    return read_whole(content, format, *options)["blocks"]


def read_markdown(texts: Sequence[str]) -> list[list[Node]]:
    """The blocks of each text, from one run of pandoc."""
    whole = f"\n\n{_SEPARATOR}\n\n".join(texts).replace(DOLLAR, r"\$")
    parsed: list[list[Node]] = [[]]
    for block in read(whole.encode(), _MARKDOWN):
        if block["t"] == "RawBlock" and block["c"][1].strip() == _SEPARATOR:
            parsed.append([])
        else:
            parsed[-1].append(block)
    if len(parsed) < len(texts):
        raise InputError(
            f"a code block or an HTML tag is never closed in the text that begins {texts[len(parsed) - 1][:40]!r}"
        )
    return parsed


def write(blocks: Sequence[Node], format: str, *options: str, folder: Path | None = None) -> bytes:
    tree = {"pandoc-api-version": _API_VERSION, "meta": {}, "blocks": blocks}
    arguments = [
        "--fail-if-warnings",
        "--from",
        "json",
        "--to",
        format,
        "--wrap=none",
        "--output=-",
        *options,
    ]
    return _run(json.dumps(tree).encode(), arguments, folder)


def node(kind: str, *content: Any) -> Node:
    return {"t": kind, "c": content[0] if len(content) == 1 else list(content)}


def display_math(tex: str) -> Node:
    return node("Math", {"t": "DisplayMath"}, tex)


def rewrite(tree: Any, change: Callable[[Node], Node]) -> Any:
    """A copy of `tree` with `change` applied to each node, from the leaves up."""
    if isinstance(tree, list):
        return [rewrite(item, change) for item in tree]
    if isinstance(tree, dict):
        return change(tree | {"c": rewrite(tree["c"], change)} if "c" in tree else tree)
    return tree


def nodes_in(tree: Any, *kinds: str) -> Iterator[Node]:
    """Each node of these kinds, in the order of the text."""
    if isinstance(tree, list):
        for item in tree:
            yield from nodes_in(item, *kinds)
    elif isinstance(tree, dict):
        if tree["t"] in kinds:
            yield tree
        yield from nodes_in(tree.get("c"), *kinds)


def _symbol(command: re.Match[str]) -> str:
    """The Greek letter of a TeX command; nothing for any other markup."""
    name = (command[1] or "").removeprefix("var").replace("ambda", "amda")  # as Unicode spells it
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return ""


def plain_text(tree: Any) -> str:
    """The words of some inlines, without their formatting."""
    if isinstance(tree, list):
        return "".join(map(plain_text, tree))
    if not isinstance(tree, dict):
        return ""
    if tree["t"] == "Math":
        return re.sub(r"\\([A-Za-z]+|.)|[{}_]", _symbol, tree["c"][1])
    if tree["t"] == "Link":
        return plain_text(tree["c"][1])
    if tree["t"] in ("Code", "RawInline"):
        return tree["c"][1]
    if tree["t"] in ("Space", "SoftBreak", "LineBreak"):
        return " "
    return tree["c"] if tree["t"] == "Str" else plain_text(tree.get("c"))
