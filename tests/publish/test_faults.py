"""Whatever goes wrong, the earlier report stays whole and no kernel is left."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from hydrocalc.cli import main
from hydrocalc.errors import BuildError, InputError
from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._document import make_document
from hydrocalc.publish._install import install
from hydrocalc.publish._outputs import Markdown
from tests.small_notebook import HYDROCALC, contents, hydrocalc, small_notebook, write_notebook

EARLIER = {"small.docx": b"old", "results.json": b"old", "notes.txt": b"mine"}
NEW = {"small.docx": b"new", "small.pdf": b"new", "results.json": b"new"}


@pytest.fixture
def report(tmp_path, monkeypatch):
    small_notebook(tmp_path)
    monkeypatch.chdir(tmp_path)
    install(tmp_path / "reports" / "small", EARLIER)
    return tmp_path / "reports" / "small"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("small.ipynb -p flow 3", "did you mean 'flow_m3s'"),
        ("small.ipynb -p flow_m3s -2,5", "expected 0.1 to 10"),
        ("small.ipynb -p flow_m3s tanta", "expected a number"),
        ("small.ipynb -f none.yaml", "none.yaml"),
        ("small.ipynb --format pfd", "did you mean 'pdf'"),
        ("small.ipynb --jobs 0", "--jobs"),
        ("small.ipynb -p flow_m3s", "2 arguments"),
        ("none.ipynb", "file not found"),
        ("tc1_chanel", "did you mean 'tc1_channel'"),
        ("tc1_channel -p diameter_m -2", "diameter_m"),
        ("pipeline -p reaches none.csv", "file not found: none.csv"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(report, capsys, arguments, message):
    assert main(["build", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert contents(report) == EARLIER


@pytest.mark.parametrize(
    ("cell", "status", "message"),
    [
        ("from hydrocalc import InputError\nraise InputError('a.csv, row 3')", 2, "small: a.csv, row 3"),
        ("1 / 0", 1, "ZeroDivisionError: division by zero (in the cell of small.ipynb that begins `1 / 0`)"),
        ("import os\nos._exit(1)", 1, "kernel died"),
        (
            "from hydrocalc.report import Report\nr = Report('a', globals())\n"
            "for value in (2, 0): r.check('v', 'V', value, at_most=1)",
            2,
            "'v' is used twice",
        ),
    ],
)
def test_a_notebook_that_fails_is_one_line(report, cell, status, message):
    write_notebook(Path("small.ipynb"), "a = 1", cell)
    run = hydrocalc(".", "build", "small.ipynb")
    (line,) = run.stderr.splitlines()
    assert (run.returncode, message in line) == (status, True)
    assert contents(report) == EARLIER


def test_a_dangling_reference_is_refused():
    with pytest.raises(InputError, match="unknown reference 'tab-x'"):
        make_document([Markdown("## A\n[t](#tab-x)")], TitleBlock())


def test_an_output_folder_that_cannot_be_made(report, capsys):
    assert main(["build", "small.ipynb", "--out", "small.ipynb/reports"]) == 1
    assert "choose another folder with --out" in capsys.readouterr().err


@pytest.mark.parametrize("owner", ["~$small.docx", "~$all.docx", ".~lock.small.docx#"])
def test_a_document_open_in_word_stops_every_file(report, owner):
    (report / owner).touch()
    with pytest.raises(BuildError, match=r"small\.docx is open in another program"):
        install(report, NEW)
    assert contents(report) == EARLIER | {owner: b""}


def test_a_replacement_that_fails_halfway_is_undone(report, monkeypatch):
    replace = Path.replace

    def refuse_results(source, target):
        if source.parts[-2:] == ("new", "results.json"):
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse_results)
    with pytest.raises(BuildError, match="Permission denied"):
        install(report, NEW)
    assert contents(report) == EARLIER


def test_the_next_build_undoes_a_replacement_that_was_killed(report):
    killed = f"""import os, pathlib
from hydrocalc.publish._install import install
replace = pathlib.Path.replace
pathlib.Path.replace = lambda new, old: os._exit(1) if new.name == "results.json" else replace(new, old)
install(pathlib.Path("reports/small"), {NEW})"""
    assert subprocess.run([sys.executable, "-c", killed], check=False).returncode == 1
    install(report, {"other": b""})
    assert contents(report) == EARLIER | {"other": b""}


def test_a_full_temporary_folder_is_one_line(report, capsys, monkeypatch):
    def full(*_arguments, **_options):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("tempfile.mkdtemp", full)
    assert main(["build", "small.ipynb"]) == 1
    assert "No space left on device; free some space" in capsys.readouterr().err


def test_a_bad_title_block_of_the_workbook_is_refused_before_the_run(report, capsys):
    write_notebook(Path("small.ipynb"), "a = 1", "1 / 0")
    Path("title_block.yaml").write_text("titel: x")
    assert main(["build", "small.ipynb"]) == 2
    assert "did you mean 'title'" in capsys.readouterr().err


def wait_until(condition):
    deadline = time.monotonic() + 120  # a guard against a hang, not a measure of speed
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(os.name != "posix", reason="POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_killed_build_leaves_the_report_and_no_kernel(report, name):
    command = [HYDROCALC, "build", "small.ipynb", "-p", "wait_s", "600"]

    def heed_interrupts():  # which a shell's background job ignores
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with psutil.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=heed_interrupts) as build:
        wait_until(Path("waiting").exists)
        (kernel,) = build.children()
        build.send_signal(getattr(signal, name))
        message = build.communicate()[1]
    wait_until(lambda: has_ended(kernel))
    assert name == "SIGKILL" or (build.returncode, "interrupted" in message) == (1, True)
    assert contents(report) == EARLIER


def test_two_builds_at_once_leave_one_of_them_whole(report):
    command = [HYDROCALC, "build", "small.ipynb", "--format", "html", "-p", "node"]
    builds = [
        subprocess.Popen([*command, node], stderr=subprocess.PIPE, text=True) for node in ("Primo", "Secondo")
    ]
    messages = [build.communicate()[1] for build in builds]
    assert [build.returncode for build in builds] == [0, 0]
    assert all("now out of date: small.docx" in message for message in messages)
    files = contents(report)
    winner = json.loads(files["results.json"])["parameters"]["node"]
    assert f"Nodo {winner} fine" in files["small.html"].decode()
    assert files["notes.txt"] == b"mine"
