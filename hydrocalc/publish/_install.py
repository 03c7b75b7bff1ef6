"""Putting finished files in their folder: all of them or none, and one build at a time."""

import os
import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from hydrocalc.errors import BuildError
from hydrocalc.publish._edits import names_to_keep

_STAGING = ".incoming"
_COMPLETE = ".complete"


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BuildError(
            f"cannot write to {folder} ({error.strerror}); close its files, or choose another folder with --out"
        ) from None


def require_writable(folder: Path) -> None:
    """Fail now rather than after the calculation, and create nothing."""
    with _explained(folder):
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        # Not tempfile, which on Windows retries for ever in a forbidden folder.
        probe = existing / f".{uuid.uuid4().hex}"
        probe.touch()
        probe.unlink()


def _require_closed(path: Path) -> None:
    """Word and Excel leave `~$name`, with up to two letters dropped; LibreOffice leaves `.~lock.name#`."""
    owners = [f"~${path.name[dropped:]}" for dropped in range(3)] + [f".~lock.{path.name}#"]
    if owner := next((name for name in owners if path.with_name(name).exists()), None):
        raise BuildError(f"{path} is open in another program; close it (or delete {owner}) and build again")
    try:
        path.open("r+b").close()
    except FileNotFoundError:
        pass
    except OSError:
        raise BuildError(
            f"{path} is open in another program or read-only; close it and build again"
        ) from None


def _undo(folder: Path, staging: Path) -> None:
    """Put the earlier files back if a replacement stopped halfway, in this build or in a killed one."""
    if (staging / _COMPLETE).exists():
        for name in (staging / _COMPLETE).read_text(encoding="utf-8").splitlines():
            if (staging / "new" / name).exists():
                continue  # never replaced
            if (staging / "old" / name).exists():
                Path(shutil.copy2(staging / "old" / name, staging)).replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
    shutil.rmtree(staging, ignore_errors=True)


def _stage(folder: Path, staging: Path, files: Mapping[str, bytes]) -> None:
    for part in ("new", "old"):
        (staging / part).mkdir(parents=True)
    for name, content in files.items():
        with (staging / "new" / name).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if (folder / name).exists():
            shutil.copy2(folder / name, staging / "old" / name)
    (staging / _COMPLETE).write_text("\n".join(files), encoding="utf-8")


def install(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Write `files` into `folder`, and leave whatever else is there.

    A file that was edited by hand is kept under another name; the result has a remark on each.
    """
    staging = folder / _STAGING
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_name(f".{folder.name}.lock")):
            _undo(folder, staging)
            for name in files:
                _require_closed(folder / name)
            kept = names_to_keep(folder, files)
            files = {**{copy: (folder / name).read_bytes() for name, copy in kept.items()}, **files}
            try:
                _stage(folder, staging, files)
                for name in files:
                    (staging / "new" / name).replace(folder / name)
                (staging / _COMPLETE).unlink()
            finally:
                _undo(folder, staging)
    return [
        f"{name} seems edited since it was built, so it is kept as {folder / copy}"
        for name, copy in kept.items()
    ]
