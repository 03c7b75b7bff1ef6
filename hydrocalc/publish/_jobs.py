"""What to build: notebooks found by name or path, with parameters checked before anything runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hydrocalc._language import Edition
from hydrocalc.errors import InputError, located, unknown_name
from hydrocalc.io._notebook import cell_source, parameters_source, read_cells
from hydrocalc.io._parameters import Parameter, convert_values, declared_parameters
from hydrocalc.io._project_values import read_values, values_file
from hydrocalc.io._title_block import read_title_block
from hydrocalc.io._workbook import bundled_workbook, locate, workbook_of
from hydrocalc.io.yaml_files import read_yaml
from hydrocalc.publish._markdown import top_headings


@dataclass(frozen=True)
class Job:
    """A notebook, and the values that replace its defaults."""

    path: Path
    cells: list[dict[str, Any]]
    declared: Mapping[str, Parameter]
    parameters: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def title(self) -> str:
        """Its `#` heading, as Markdown. Several of them are chapters."""
        texts = (cell_source(cell) for cell in self.cells if cell["cell_type"] == "markdown")
        headings = [heading for text in texts for heading in top_headings(text)]
        return headings[0] if len(headings) == 1 else ""

    @property
    def folder(self) -> Path:
        """Where it runs: in its own folder, as in JupyterLab. A shipped notebook runs in the working folder."""
        own = self.path.resolve().parent
        return Path.cwd() if own == bundled_workbook() / "notebooks" else own

    @property
    def workbook(self) -> Path:
        """Whose data and title block it uses."""
        return workbook_of(self.folder)

    @property
    def edition(self) -> Edition:
        default = self.declared["language"].default if "language" in self.declared else "it"
        return Edition(self.parameters.get("language", default), (self.name,))

    @property
    def is_own(self) -> bool:
        """Whether it is its workbook's, and not the installed package's."""
        return self.path.resolve().parent in (self.workbook.resolve(), self.workbook.resolve() / "notebooks")

    def project_values(self) -> dict[str, Any]:
        return read_values(values_file(self.workbook, self.name), self.declared)

    def files(self) -> dict[str, Path]:
        """The files that its parameters name."""
        found = {
            name: entry.file(self.parameters.get(name, entry.default), self.workbook, self.folder)
            for name, entry in self.declared.items()
        }
        return {name: path for name, path in found.items() if path}

    def with_values(self, given: Mapping[str, Any]) -> "Job":
        """A copy with these parameters, or InputError for a bad name, value or file."""
        values = convert_values(self.declared, given)
        for name, value in values.items():
            # A file is named from the working folder, and read from the notebook's.
            if (path := self.declared[name].file(value, self.workbook)) and path.resolve() != (
                locate(value, self.workbook, folder=self.folder) or self.folder
            ).resolve():
                values[name] = str(path.resolve())
        job = replace(self, parameters={**self.parameters, **values})
        if (title_block := job.files().get("title_block", job.workbook / "title_block.yaml")).is_file():
            read_title_block(title_block)
        return job


def known_notebooks() -> dict[str, Path]:
    """The notebooks of the workbook in the working folder or, outside one, the shipped ones."""
    own = workbook_of(Path.cwd()) / "notebooks"
    paths = sorted(own.glob("*.ipynb")) or sorted((bundled_workbook() / "notebooks").glob("*.ipynb"))
    return {path.stem: path for path in paths}


def _find(name: str) -> Path:
    if name.endswith(".ipynb"):
        path = locate(name, shipped=False)
        if path is None or not path.is_file():
            raise InputError(f"{name}: file not found")
        return path
    shipped = {path.stem: path for path in (bundled_workbook() / "notebooks").glob("*.ipynb")}
    known = shipped | known_notebooks()
    if name not in known:
        raise unknown_name("notebook", name, known)
    return known[name]


def load_job(name: str) -> Job:
    """The notebook of this name or path, with its defaults."""
    path = _find(name)
    cells = read_cells(path)
    with located(path.name):
        declared = declared_parameters(parameters_source(cells))
    return Job(path, cells, declared)


def given_values(
    jobs: Sequence[Job], files: Sequence[Path], pairs: Sequence[tuple[str, str]]
) -> dict[str, Any]:
    """The values of -f files, then of -p. A file named in a parameter file may lie beside it."""
    declared = {name: entry for job in jobs for name, entry in job.declared.items()}
    values: dict[str, Any] = {}
    for file in files:
        for name, value in read_yaml(file, as_text=True).items():
            if name not in declared:
                raise unknown_name("parameter", name, declared, file.name)
            beside = (
                declared[name].rule == "file" and isinstance(value, str) and not locate(value, shipped=False)
            )
            values[name] = str(file.parent / value) if beside and locate(str(file.parent / value)) else value
    for name, value in pairs:
        if name not in declared:
            raise unknown_name("parameter", name, declared)
        values[name] = value
    return values


def with_parameters(
    jobs: Sequence[Job], files: Sequence[Path], pairs: Sequence[tuple[str, str]]
) -> list[Job]:
    """Each job with its project's values and, over them, those of the given parameters that it declares."""
    names = [job.name for job in jobs]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"{twice} is named twice, and both would write one folder")
    values = given_values(jobs, files, pairs)
    return [
        job.with_values(
            job.project_values() | {name: values[name] for name in values if name in job.declared}
        )
        for job in jobs
    ]
