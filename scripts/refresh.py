"""Rebuild reports, and store their outputs in the notebooks: python scripts/refresh.py [--english] [NAME ...]

With --english it also writes each English edition, as reports/NAME/NAME.en.pdf.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from hydrocalc.cli import main
from hydrocalc.report._comparison import CHECKSUMS
from hydrocalc.report._results import file_hash

ROOT = Path(__file__).resolve().parents[1]


def store_checksums() -> None:
    """Record the inputs that the published values belong to, for each case that has such values."""
    for folder in {path.parent for path in ROOT.glob("data/*/*published.csv")}:
        files = sorted(path for path in folder.rglob("*") if path.suffix in (".csv", ".yaml"))
        inputs = (path for path in files if not path.stem.endswith(("published", "title_block")))
        (folder / CHECKSUMS).write_bytes(
            "".join(f"{file_hash(path)}  {path.relative_to(folder).as_posix()}\n" for path in inputs).encode()
        )


def store_english(names: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        status = main(["build", *names, "-p", "language", "en", "--format", "pdf", "--out", folder])
        for pdf in Path(folder).glob("*/*.pdf"):
            shutil.copyfile(pdf, ROOT / "reports" / pdf.stem / f"{pdf.stem}.en.pdf")
    return status


if __name__ == "__main__":
    store_checksums()
    os.chdir(ROOT)
    chosen = [argument for argument in sys.argv[1:] if argument != "--english"]
    status = main(["check", "--refresh", *chosen])
    if "--english" in sys.argv and not status:
        status = store_english(chosen)
    sys.exit(status)
