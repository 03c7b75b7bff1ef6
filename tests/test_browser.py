"""The form in real JupyterLab: open a project, change a value, see a verdict turn, and build the PDF."""

import io
import os
import re
import secrets
import shutil
import subprocess
import sys

import pytest
from pypdf import PdfReader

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
    (tmp_path / "values").mkdir(exist_ok=True)
    (tmp_path / "values/pipeline.yaml").write_text("flow_m3s: 0.21  # from the client\n", encoding="utf-8")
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
            yield f"{address}/lab/tree/notebooks/pipeline.ipynb?token={token}"
        finally:
            server.terminate()
            server.communicate()


def test_the_form_turns_a_verdict_and_builds_the_pdf(lab, tmp_path):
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
        page.evaluate("jupyterapp.shell.currentWidget.content.scrollToItem(0, 'start')")
        expect.set_options(timeout=PATIENCE_MS)
        verdicts, flow = page.locator(".verdicts"), page.locator(".field-flow_m3s")
        expect(verdicts).to_contain_text("Verifica soddisfatta. Carico residuo")
        expect(flow).to_contain_text("progetto")
        expect(flow.locator("input")).to_have_value("0,21")
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0

        flow.locator("input").fill("0,4")
        page.keyboard.press("Enter")
        expect(verdicts).to_contain_text("Verifica NON soddisfatta. Carico residuo")
        expect(flow).to_contain_text("non salvato")
        assert page.locator(".widget-html svg").count() == 1

        page.get_by_role("button", name="Salva e genera i documenti").click()
        link = page.get_by_role("link", name="PDF")
        expect(link).to_have_attribute("href", re.compile("/files/reports/pipeline/pipeline.pdf"))
        pdf = page.request.get(link.evaluate("link => link.href")).body()
    assert "400,00" in PdfReader(io.BytesIO(pdf)).pages[1].extract_text()  # l/s, in the Sintesi
    assert (tmp_path / "values/pipeline.yaml").read_text(
        encoding="utf-8"
    ) == "flow_m3s: 0.4  # from the client\n"
