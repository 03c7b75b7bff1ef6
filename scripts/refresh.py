"""Rebuild reports, and store their outputs in the notebooks: python scripts/refresh.py [NAME ...]"""

import json
import sys
from pathlib import Path

from hydrocalc.cli import main
from hydrocalc.publish._build import json_bytes
from hydrocalc.report._comparison import CHECKSUMS
from hydrocalc.report._numbering import renumber_markdown
from hydrocalc.report._results import file_hash

ROOT = Path(__file__).resolve().parents[1]


def store_outputs(name: str) -> None:
    """Without the documents' data, which only a build needs and which would double the file."""
    notebook = json.loads((ROOT / "reports" / name / f"{name}.ipynb").read_text(encoding="utf-8"))
    renumber_markdown(notebook["cells"])
    for cell in notebook["cells"]:
        cell["source"] = cell["source"].splitlines(keepends=True)
        for output in cell.get("outputs", ()):
            if "metadata" in output:
                output["metadata"] = {}
    (ROOT / "notebooks" / f"{name}.ipynb").write_bytes(json_bytes(notebook, sort_keys=True))


def store_checksums() -> None:
    """Record the inputs that the published values belong to, for each case that has such values."""
    for folder in {path.parent for path in ROOT.glob("data/*/*published.csv")}:
        files = sorted(path for path in folder.rglob("*") if path.suffix in (".csv", ".yaml"))
        inputs = (path for path in files if not path.stem.endswith(("published", "title_block")))
        (folder / CHECKSUMS).write_bytes(
            "".join(f"{file_hash(path)}  {path.relative_to(folder).as_posix()}\n" for path in inputs).encode()
        )


if __name__ == "__main__":
    store_checksums()
    names = sys.argv[1:] or sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))
    if status := main(["build", *names, "--out", str(ROOT / "reports")]):
        sys.exit(status)
    for name in names:
        store_outputs(name)
