"""Whether what a workbook stores still follows from its inputs: notebook outputs, results.json and documents."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from hydrocalc.errors import BuildError, InputError
from hydrocalc.publish._build import DOCUMENTS, Draft, make_draft, stale_documents
from hydrocalc.publish._diff import differences, read_results
from hydrocalc.publish._execute import job_environment
from hydrocalc.publish._jobs import Job
from hydrocalc.publish._nbval_plugin import FAILURES_VARIABLE

_OTHER_MACHINE = 1e-6  # the share by which an unrounded value may differ from one processor to another
_MOST_CHANGES = 6
_ADDRESSES = "[addresses]\nregex: at 0x[0-9a-fA-F]+\nreplace: at ADDRESS\n"  # in the repr of an object
_PYTEST_OPTIONS = (
    "-q --tb=line --noconftest -p no:cacheprovider -p nbval.plugin -p hydrocalc.publish._nbval_plugin "
    "--nbval --nbval-current-env --nbval-kernel-startup-timeout=300"
)


@dataclass
class Checked:
    """`fresh` names files; `stale` has a line for each of the others."""

    fresh: list[str] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)


def _stale_cells(job: Job) -> list[str]:
    """The first line of each cell whose stored outputs nbval does not get again."""
    with tempfile.TemporaryDirectory(prefix="hydrocalc-", ignore_cleanup_errors=True) as name:
        settings, sanitizer, failures = (
            Path(name, file) for file in ("pytest.ini", "sanitize.cfg", "failures")
        )
        settings.write_text("[pytest]\n", encoding="utf-8")  # so that no other project's settings apply
        sanitizer.write_text(_ADDRESSES, encoding="utf-8")
        command: list[str | Path] = [sys.executable, "-P", "-m", "pytest", *_PYTEST_OPTIONS.split()]
        command += ["-c", settings, "--rootdir", job.folder, "--nbval-sanitize-with", sanitizer]
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, **job_environment(job)}
        environment.update(
            {FAILURES_VARIABLE: str(failures), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
        )
        run = subprocess.run(
            [*command, job.path.resolve()], cwd=job.folder, env=environment, capture_output=True, check=False
        )
        if failures.exists():
            return failures.read_text(encoding="utf-8").splitlines()
    if run.returncode:
        message = " ".join((run.stdout + run.stderr).decode(errors="replace").split())
        raise BuildError(f"nbval could not run {job.path.name}: {message[-300:]}")
    return []


def _changes(stored: Path, draft: Draft) -> list[str]:
    try:
        lines = list(differences(read_results(stored), draft.results, share=_OTHER_MACHINE))
    except InputError:
        return ["it cannot be read"]
    changes = [line.strip() for line in lines if line.startswith(" ")]
    if len(changes) > _MOST_CHANGES:
        return [*changes[:_MOST_CHANGES], f"and {len(changes) - _MOST_CHANGES} more"]
    return changes


def _check_report(folder: Path, draft: Draft, checked: Checked) -> None:
    if (stored := folder / "results.json").is_file():
        if changes := _changes(stored, draft):
            checked.stale.append(
                "\n    ".join([f"{stored} differs from what the inputs now give:", *changes])
            )
        else:
            checked.fresh.append(stored.name)
    stale = stale_documents(folder, draft)
    for path in filter(Path.is_file, (folder / f"{folder.name}.{format}" for format in DOCUMENTS)):
        if path.name in stale:
            checked.stale.append(f"{path} was made from other inputs, texts or cells")
        else:
            checked.fresh.append(path.name)


def check(job: Job, out: Path, on_cell: Callable[[], None] = lambda: None) -> Checked:
    """Nothing is written."""
    checked, draft = Checked(), make_draft(job, on_cell)
    if job.is_own and any(cell.get("outputs") for cell in job.cells):
        if cells := _stale_cells(job):
            count = "1 cell" if len(cells) == 1 else f"{len(cells)} cells"
            checked.stale.append(
                f"{job.path.name} stores other outputs in {count}; the first begins `{cells[0]}`"
            )
        else:
            checked.fresh.append(job.path.name)
    _check_report(out / job.name, draft, checked)
    if not checked.fresh and not checked.stale:
        checked.stale.append(f"nothing is stored yet, in the notebook or in {out / job.name}")
    return checked
