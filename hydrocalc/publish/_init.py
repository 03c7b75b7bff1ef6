"""A new workbook: editable copies of the shipped notebooks and data, and a title block."""

from pathlib import Path

from hydrocalc.errors import InputError
from hydrocalc.io._workbook import bundled_workbook


def init_workbook(folder: Path) -> tuple[list[Path], list[Path]]:
    """The files written, and those left alone because they exist."""
    shipped = bundled_workbook()
    sources = {Path("title_block.yaml"): Path(__file__).parent / "templates" / "title_block.yaml"}
    for path in sorted([*(shipped / "notebooks").glob("*.ipynb"), *(shipped / "data").rglob("*.*")]):
        if not any(part.startswith(".") for part in path.relative_to(shipped).parts):
            sources[path.relative_to(shipped)] = path
    written, kept = [], []
    for name, source in sources.items():
        target = folder / name
        if target.exists() or target.is_symlink():
            kept.append(target)
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            partial = target.with_name(f".{target.name}.partial")  # so that a half-written file is never kept
            partial.write_bytes(source.read_bytes())
            partial.replace(target)
        except OSError as error:
            raise InputError(f"cannot write {target} ({error.strerror}); choose another folder") from None
        written.append(target)
    return written, kept
