"""Where notebooks and data are: the user's workbook first, then the one that ships with the package."""

import os
from pathlib import Path

WORKBOOK_VARIABLE = "HYDROCALC_WORKBOOK"  # set by `hydrocalc build` for the notebook that it runs


def bundled_workbook() -> Path:
    """The folder with the shipped notebooks/ and data/: inside a wheel, or the checkout itself."""
    package = Path(__file__).resolve().parents[1]
    return package / "workbook" if (package / "workbook").is_dir() else package.parent


def workbook_of(folder: Path) -> Path:
    """The workbook to which a notebook in `folder` belongs."""
    return folder.parent if folder.name == "notebooks" else folder


def own_workbook() -> Path:
    """The workbook of the running notebook."""
    return Path(os.environ.get(WORKBOOK_VARIABLE) or workbook_of(Path.cwd()))


def locate(
    name: str, workbook: Path | None = None, *, shipped: bool = True, folder: Path | None = None
) -> Path | None:
    """The first that exists of `name` in `folder` (the working one), the workbook and the shipped workbook."""
    roots = [folder or Path.cwd(), workbook or own_workbook(), *([bundled_workbook()] if shipped else [])]
    paths = (root / os.path.expanduser(name) for root in roots)  # noqa: PTH111 (Path's raises on ~name)
    return next((path for path in paths if os.path.exists(path)), None)  # noqa: PTH110 (Path's can raise)


def portable_name(path: Path) -> str:
    """A name for a report: relative to its workbook, and never a path of this machine."""
    for root in (bundled_workbook(), own_workbook(), Path.cwd()):
        if path.resolve().is_relative_to(root.resolve()):
            return path.resolve().relative_to(root.resolve()).as_posix()
    return path.name
