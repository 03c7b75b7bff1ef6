"""The `hydrocalc` command. Each command imports what it needs, so that --help is instant."""

import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hydrocalc import __version__
from hydrocalc._language import using
from hydrocalc.errors import BuildError, InputError, unknown_name

if TYPE_CHECKING:
    from hydrocalc.publish._jobs import Job

__all__ = ["main"]

_FORMATS = ("pdf", "docx", "html", "xlsx", "json")
_BUILT, _FAILED, _BAD_INPUT = 0, 1, 2
_PATH = click.Path(path_type=Path, readable=False)
_Pairs = Sequence[tuple[str, str]]


def _run_options(out: str) -> Callable[[Callable[..., int]], Any]:
    """The options that `build` and `sweep` share."""
    options = [
        click.option("-p", "pairs", nargs=2, multiple=True, metavar="KEY VALUE", help="Set a parameter."),
        click.option(
            "-f", "files", type=_PATH, multiple=True, metavar="FILE.yaml", help="Read parameters; -p wins."
        ),
        click.option(
            "--out", type=_PATH, default=out, show_default=True, metavar="DIR", help="Where to write."
        ),
        click.option(
            "--jobs", "workers", type=click.IntRange(min=1), metavar="N", help="Notebooks run at once."
        ),
    ]

    def decorate(command: Callable[..., int]) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _complain(message: object) -> None:
    print(f"hydrocalc: {message}", file=sys.stderr, flush=True)


def _tally(checks: Sequence[dict[str, Any]]) -> str:
    from hydrocalc.publish._diff import verdict_of

    if not checks:
        return "no checks"
    verdicts = [verdict_of(check) for check in checks]
    met, to_confirm, not_met = map(verdicts.count, ("passed", "to_confirm", "failed"))
    return f"{met} {'check' if met == 1 else 'checks'} met, {to_confirm} to confirm, {not_met} not met"


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="%(version)s")
def _commands() -> None:
    """Hydraulic calculation reports from parameterised notebooks."""


@_commands.command("list")
@click.argument("name", required=False)
def _list(name: str | None) -> int:
    """The notebooks; with NAME, its parameters, units and defaults."""
    from hydrocalc.publish._jobs import known_notebooks, load_job

    if name is None:
        rows = [(each, load_job(each).title) for each in known_notebooks()]
    else:
        rows = [
            (key, f"= {entry.default!r}  # {entry.comment}") for key, entry in load_job(name).declared.items()
        ]
    width = max((len(key) for key, _ in rows), default=0)
    print(*(f"{key:{width}}  {text}" for key, text in rows), sep="\n")
    return _BUILT


@_commands.command("build")
@click.argument("names", nargs=-1, metavar="[NAME|PATH]...")
@_run_options(out="reports")
@click.option("--format", "formats", default=",".join(_FORMATS), show_default=True, help="What to write.")
@click.option("--strict", is_flag=True, help="Exit 1 if a check fails.")
def _build(
    names: Sequence[str],
    pairs: _Pairs,
    files: Sequence[Path],
    out: Path,
    workers: int | None,
    formats: str,
    strict: bool,
) -> int:
    """Run notebooks (all of them, if none is named) and write their reports."""
    wanted = formats.lower().replace(",", " ").split() or [""]
    for format in set(wanted) - set(_FORMATS):
        raise unknown_name("format", format, _FORMATS, "--format")
    return _build_all(_jobs_of(names, files, pairs), out, wanted, workers, strict=strict)


def _jobs_of(names: Sequence[str], files: Sequence[Path] = (), pairs: _Pairs = ()) -> list["Job"]:
    """The longest first, so that no core is left with it alone at the end."""
    from hydrocalc.publish._jobs import known_notebooks, load_job, with_parameters

    jobs = with_parameters([load_job(name) for name in names or known_notebooks()], files, pairs)
    return sorted(jobs, key=lambda job: -len(job.cells))


def _failure(job: "Job", error: Exception) -> int:
    _complain(f"{job.name}: {error}")
    return _BAD_INPUT if isinstance(error, InputError) else _FAILED


def _build_all(
    jobs: Sequence["Job"],
    out: Path,
    formats: Sequence[str],
    workers: int | None,
    *,
    strict: bool = False,
    store: bool = False,
) -> int:
    from hydrocalc.publish._build import Built, build
    from hydrocalc.publish._parallel import run_all
    from hydrocalc.publish._stored import store_outputs

    def run(job: "Job", on_cell: Callable[[], None]) -> Built:
        built = build(job, out, formats, on_cell)
        if store and job.is_own:
            store_outputs(job, built.draft.notebook)
        return built

    status = _BUILT
    for job, outcome in run_all(jobs, run, workers):
        if isinstance(outcome, Exception):
            status = max(status, _failure(job, outcome))
            continue
        for warning in outcome.draft.results["warnings"]:
            _complain(f"{job.name}: warning: {warning['message']}")
        for remark in outcome.remarks if store else [*outcome.misnumbered, *outcome.remarks]:
            _complain(f"{job.name}: {remark}")
        checks = outcome.draft.results["checks"]
        written = out / job.name / f"{job.name}.pdf" if "pdf" in formats else out / job.name
        print(f"{written}: {_tally(checks)}", flush=True)
        if strict and (failed := [check["id"] for check in checks if not check["passed"]]):
            _complain(f"{job.name}: --strict: not met at the nominal inputs: {', '.join(failed)}")
            status = max(status, _FAILED)
    return status


@_commands.command("check")
@click.argument("names", nargs=-1, metavar="[NAME|PATH]...")
@click.option("--refresh", is_flag=True, help="Build the reports, and store the outputs in the notebooks.")
@click.option(
    "--out", type=_PATH, default="reports", show_default=True, metavar="DIR", help="Where the reports are."
)
@click.option("--jobs", "workers", type=click.IntRange(min=1), metavar="N", help="Notebooks run at once.")
def _check(names: Sequence[str], refresh: bool, out: Path, workers: int | None) -> int:
    """Say whether the workbook's stored outputs, results and documents still follow from its inputs."""
    from hydrocalc.publish._check import check
    from hydrocalc.publish._parallel import run_all

    jobs = _jobs_of(names)
    if not names and not any(job.is_own for job in jobs):
        raise InputError(
            "no notebook to check in notebooks/; go to a workbook, or make one with `hydrocalc init`"
        )
    if refresh:
        return _build_all(jobs, out, _FORMATS, workers, store=True)
    status, stale = _BUILT, set()
    for job, outcome in run_all(jobs, lambda job, on_cell: check(job, out, on_cell), workers):
        if isinstance(outcome, Exception):
            status = max(status, _failure(job, outcome))
        elif outcome.stale:
            print(f"{job.name}: stale", *outcome.stale, sep="\n  ", flush=True)
            status = max(status, _FAILED)
            stale.add(job.name)
        else:
            print(f"{job.name}: up to date ({', '.join(outcome.fresh)})", flush=True)
    if stale:
        arguments = [name for name in names or sorted(stale) if Path(name).stem in stale]
        arguments += [] if out == Path("reports") else ["--out", str(out)]
        quoted = (f'"{argument}"' if " " in argument else argument for argument in arguments)
        print("To refresh: hydrocalc check --refresh", *quoted)
    return status


@_commands.command("init")
@click.argument("folder", type=_PATH, metavar="DIR")
@click.option("--for", "name", metavar="NAME", help="One project, with this notebook alone.")
def _init(folder: Path, name: str | None) -> int:
    """Lay out an editable workbook in DIR. No file is ever overwritten."""
    from hydrocalc.publish._init import everything, init_workbook, one_project

    written, kept = init_workbook(folder, everything() if name is None else one_project(name))
    left = f", {len(kept)} already there and left as they are" if kept else ""
    print(f"{folder}: {len(written)} files written{left}")
    if name:
        print(f"{folder / 'README.md'} says what to fill in.")
    return _BUILT


@_commands.command("sweep")
@click.argument("name")
@click.option(
    "-g", "grid", nargs=2, multiple=True, metavar='KEY "V1 V2 ..."', help="Values to try; several -g cross."
)
@click.option(
    "--cases", "table", type=_PATH, metavar="TABLE", help="A table with a set of parameters in each row."
)
@click.option(
    "--value",
    "keys",
    multiple=True,
    metavar="KEY",
    help="A value or check to compare.",
)
@click.option("--assumptions", is_flag=True, help="Try every assumption at both ends of its range.")
@_run_options(out="sweeps")
def _sweep(
    name: str,
    grid: _Pairs,
    table: Path | None,
    keys: Sequence[str],
    assumptions: bool,
    pairs: _Pairs,
    files: Sequence[Path],
    out: Path,
    workers: int | None,
) -> int:
    """Run a notebook for many sets of parameters, and compare them. Run it again to resume."""
    from hydrocalc.publish._jobs import load_job, with_parameters
    from hydrocalc.publish._sweep import SweepCase, parameter_sets, run_cases
    from hydrocalc.publish._sweep_summary import unknown_key, write_summary

    (job,) = with_parameters([load_job(name)], files, pairs)
    if assumptions and (grid or table or keys):
        raise InputError("--assumptions makes its own cases: leave out -g, --cases and --value")
    if assumptions:
        return _sweep_assumptions(job, out / job.name, workers)
    sets = parameter_sets(job, grid, table)
    cases: list[SweepCase] = []
    for case in run_cases(job, sets, out / job.name, workers):
        print(f"[{len(cases) + 1}/{len(sets)}] {case}", flush=True)
        if not any(earlier.results for earlier in cases) and (doubt := unknown_key(keys, [case])):
            _complain(f"in this case, {doubt}")  # said now, as the last case may be hours away
        cases.append(case)
    for message in dict.fromkeys(each["message"] for case in cases for each in case.warnings):
        _complain(f"{job.name}: warning: {message}")
    with using(job.edition):
        print(*write_summary(job.name, cases, keys, out / job.name), sep="\n")
    return _FAILED if any(case.error for case in cases) else _BUILT


def _sweep_assumptions(job: "Job", folder: Path, workers: int | None) -> int:
    from hydrocalc.publish._sweep import run_cases
    from hydrocalc.publish._sweep_assumptions import effects, trials, write_effects

    (nominal,) = run_cases(job, [{}], folder, 1)
    if nominal.results is None:
        raise BuildError(f"{job.name}: {nominal.error}")
    tried, cases = trials(nominal.results), []
    if not tried:
        print(f"{job.name} has no assumption left to confirm")
        return _BUILT
    for case in run_cases(job, tried, folder, workers, of_assumptions=True):
        cases.append(case)
        print(f"[{len(cases)}/{len(tried)}] {case}", flush=True)
    found = effects(nominal.results, cases)
    print(*([str(each) for each in found if each.turns] or ["No verdict turns."]), sep="\n")
    with using(job.edition):
        print(*write_effects(job.name, found, folder), sep="\n")
    return _FAILED if any(case.error for case in cases) or any(each.is_hidden for each in found) else _BUILT


@_commands.command("diff")
@click.argument("old", type=_PATH, metavar="OLD.json")
@click.argument("new", type=_PATH, metavar="NEW.json")
@click.option(
    "--tolerance", type=click.FloatRange(min=0), default=0, help="Ignore values that moved no more than this."
)
def _diff(old: Path, new: Path, tolerance: float) -> int:
    """Say which parameters, values, verdicts and warnings changed between two results.json."""
    from hydrocalc.publish._diff import differences, read_results

    print("\n".join(differences(read_results(old), read_results(new), tolerance)) or "No differences.")
    return _BUILT


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 0 done, 2 bad input, 1 any other failure."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows code page lacks some units' letters
            stream.reconfigure(errors="replace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _commands.main(arguments, "hydrocalc", standalone_mode=False)
    except click.ClickException as error:
        _complain(error.format_message())
        return _BAD_INPUT
    except InputError as error:
        _complain(error)
        return _BAD_INPUT
    except click.Abort:
        _complain("interrupted; earlier reports are as they were. Run the command again to go on.")
    except (BuildError, OSError) as error:
        _complain(error)
    return _FAILED
