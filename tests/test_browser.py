"""The slider panel in real JupyterLab: open, run all, move a slider, see the number change."""

import os
import secrets
import shutil
import subprocess
import sys

import pytest

from hydrocalc.cli import main

pytestmark = pytest.mark.browser
PATIENCE_MS = 240_000
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture
def lab(tmp_path):
    """The address of a notebook in a JupyterLab that serves a fresh workbook."""
    main(["init", str(tmp_path)])
    token = secrets.token_hex()
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--expose-app-in-browser",
    ]
    command += [
        f"--IdentityProvider.token={token}",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
    ]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    private = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"), str(tmp_path / ".jupyter"))
    with subprocess.Popen(
        command, cwd=tmp_path, env=os.environ | private, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            address = (
                next(line for line in server.stderr if "http://127.0.0.1:" in line)
                .split()[-1]
                .partition("/lab")[0]
            )
            yield f"{address}/lab/tree/notebooks/tc1_channel.ipynb?token={token}"
        finally:
            server.terminate()
            server.communicate()


def test_a_slider_changes_the_verdicts(lab):
    from playwright.sync_api import expect, sync_playwright

    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "install Chromium, or set CHROMIUM to its path"
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=OFFLINE).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.goto(lab)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        page.evaluate(
            "n => (n = jupyterapp.shell.currentWidget.content).scrollToItem(n.widgets.length - 1, 'start')"
        )
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        verdict = page.locator(".widget-html .verdict").first
        before = verdict.inner_text()
        handle = page.locator(".widget-slider", has_text="flow_m3s").first.locator(".noUi-handle")
        handle.focus()
        page.keyboard.press("PageUp")
        expect(verdict).not_to_have_text(before, timeout=PATIENCE_MS)
        assert any(letter.isdigit() for letter in verdict.inner_text())
        assert page.locator(".widget-html svg").count() == 1
