"""A new workbook: every shipped notebook with its data, or what one project needs."""

import json
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from string import Template
from urllib.parse import urlsplit

from hydrocalc import __version__
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._text import write_whole
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.publish._jobs import Job, load_job
from hydrocalc.publish._stored import without_outputs

_TEMPLATES = Path(__file__).parent / "templates"
_WHERE = {
    "introduction": "at the end of the Premessa",
    "description": "in the description of the works",
    "standards": "after the list of standards",
    "conclusions": "at the end of the conclusions",
    "annexes": "in a last appendix, Allegati",
}


def _template(file: str, /, **fields: str) -> str:
    text = (_TEMPLATES / file).read_text(encoding="utf-8")
    return Template(text).substitute(fields) if fields else text


def everything() -> dict[str, bytes]:
    """The shipped notebooks and data, and a title block."""
    shipped = bundled_workbook()
    files = {"title_block.yaml": _template("title_block.yaml").encode()}
    for path in sorted([*(shipped / "notebooks").glob("*.ipynb"), *(shipped / "data").rglob("*.*")]):
        if not any(part.startswith(".") for part in path.relative_to(shipped).parts):
            files[path.relative_to(shipped).as_posix()] = path.read_bytes()
    return files


def _values(job: Job, tables: Mapping[str, str]) -> str:
    lines = [
        "# This project's values. Remove the # before a name to change its default; a blank value is no value."
    ]
    for name, entry in job.declared.items():
        written = (
            "" if entry.default is None else json.dumps(tables.get(name, entry.default), ensure_ascii=False)
        )
        line = f"{name}: {written}  # {entry.comment}".rstrip("# ")
        lines.append(line if name in tables or entry.default is None else f"# {line}")
    return "\n".join(lines) + "\n"


def _requirement() -> str:
    """This very hydrocalc, from where it was installed. A copy on this machine has to travel as a wheel."""
    try:
        origin = json.loads(metadata.distribution("hydrocalc").read_text("direct_url.json") or "null")
    except metadata.PackageNotFoundError:
        origin = {"url": "file:"}
    if origin is None:
        return f"hydrocalc=={__version__}\n"
    if urlsplit(origin["url"]).scheme == "file":
        return (
            "# GitHub cannot reach the folder that hydrocalc was installed from. Put its wheel here, and commit it:\n"
            "#   pip wheel --no-deps --wheel-dir vendor FOLDER-OF-HYDROCALC\n"
            f"./vendor/hydrocalc-{__version__}-py3-none-any.whl\n"
        )
    if vcs := origin.get("vcs_info"):
        return f"hydrocalc @ {vcs['vcs']}+{origin['url']}@{vcs['commit_id']}\n"
    return f"hydrocalc @ {origin['url']}\n"


def one_project(name: str) -> dict[str, bytes]:
    """One notebook with its values, a copy of each table that it reads, the texts, a README and a workflow."""
    shipped = {path.stem: path for path in (bundled_workbook() / "notebooks").glob("*.ipynb")}
    if name not in shipped:
        raise unknown_name("notebook", name, shipped, "--for")
    job = load_job(str(shipped[name]))
    examples = {
        key: bundled_workbook() / entry.default
        for key, entry in job.declared.items()
        if entry.rule == "file" and entry.default and key != "title_block"
    }
    tables = {key: f"data/{path.name}" for key, path in examples.items()}
    rows = "".join(f"| Replace the example with your own | `{table}` |\n" for table in tables.values())
    texts = {
        "README.md": _template("workbook/README.md", name=name, title=job.title or name, tables=rows),
        f"values/{name}.yaml": _values(job, tables),
        "title_block.yaml": _template("title_block.yaml"),
        **{
            f"texts/{place}.md": _template("workbook/text.md", place=place, where=where)
            for place, where in _WHERE.items()
        },
        "requirements.txt": _requirement(),
        ".github/workflows/check.yml": _template("workbook/check.yml"),
        ".gitignore": _template("workbook/gitignore"),
        ".gitattributes": _template("workbook/gitattributes"),
    }
    return {
        f"notebooks/{name}.ipynb": without_outputs(job.path),  # which are the example's
        **{tables[key]: path.read_bytes() for key, path in examples.items()},
        **{file: text.encode() for file, text in texts.items()},
    }


def init_workbook(folder: Path, files: Mapping[str, bytes]) -> tuple[list[Path], list[Path]]:
    """The files written, and those left alone because they exist."""
    written, kept = [], []
    for name, content in files.items():
        target = folder / name
        if target.exists() or target.is_symlink():
            kept.append(target)
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            write_whole(target, content)
        except OSError as error:
            raise InputError(f"cannot write {target} ({error.strerror}); choose another folder") from None
        written.append(target)
    return written, kept
