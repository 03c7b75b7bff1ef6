"""A small sample for each reader of what is no table: values, title blocks, texts, pictures and stored results."""

import io
import json
from dataclasses import replace
from functools import cache

import docx
from PIL import Image

from hydrocalc.io._own_texts import find_own_texts
from hydrocalc.io._parameters import declared_parameters
from hydrocalc.io._project_values import read_values, save_values
from hydrocalc.io._title_block import read_title_block
from hydrocalc.io.case import Case
from hydrocalc.publish import _cover
from hydrocalc.publish._diff import differences, read_results
from hydrocalc.publish._docx_template import read_template
from hydrocalc.publish._jobs import Job, load_job
from hydrocalc.publish._pictures import read_picture
from hydrocalc.publish._places import with_own_texts
from hydrocalc.publish._plans import read_plan
from hydrocalc.publish._stored import without_outputs
from hydrocalc.publish._sweep import parameter_sets
from hydrocalc.publish._word_text import read_word
from hydrocalc.report._own import handed
from hydrocalc.report._results import Results
from tests.fuzzing.harness import Sample
from tests.fuzzing.tables import NETWORK, each_of, network

PARAMETERS = """\
flow_m3s = 0.3  # [m³/s] Flow (0.01 to 20)
pumps = 2  # Pumps (1 to 8)
others_m3s = [0.1]  # [m³/s] More flows (0.01 to 20)
aged = False  # Aged pipes
outlet = "free"  # Outlet (free | normal)
"""
VALUES = "flow_m3s: 0,45  # measured\npumps: 3\nothers_m3s:\n  - 0.2\n  - 0.25\naged: sì\noutlet: normal\n"
INPUTS = "a: &a\n  w_m: {label: L, value: 2.0, reconciled: {value: 3}}\n  b_s: [1, 2]\nc: {<<: *a, d: 'x'}\n"
DRAWING = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="40mm" viewBox="0 0 40 30"><path d="M0 0 L9 9"/></svg>'
)
TITLE_BLOCK = """\
title: Relazione idraulica
date: 20/12/2026
logo: logo.svg
revisions:
  - {number: 0, date: 2026-12-20, description: Prima emissione}
source: {title: Relazione, date: ottobre 2020}
"""
TEXT = """\
# La presa <!-- nota -->
Con {{ flow|unit("l/s", 0) }} {% if flow > 1 %}basta{% endif %}: $Q = 2 A$.

![Schema](logo.svg) <img src="logo.svg" width="50%">
"""
RESULTS = {
    "format": 1,
    "notebook": "small",
    "parameters": {"flow_m3s": 0.3},
    "values": {"velocity": {"value": 1.5, "unit": "m/s"}},
    "checks": [{"id": "velocity", "passed": True, "value": 1.5, "limit": 2}],
    "warnings": [{"message": "a doubt"}],
    "provenance": {"hydrocalc": "1", "inputs": {"main.csv": "sha256:00"}},
}
NOTEBOOK = {
    "cells": [
        {"cell_type": "markdown", "metadata": {}, "source": ["# Titolo"]},
        {"cell_type": "code", "metadata": {"tags": ["parameters"]}, "source": PARAMETERS, "outputs": []},
    ],
    "nbformat": 4,
}


def values(path):
    declared = declared_parameters(PARAMETERS)
    before = read_values(path, declared)
    save_values(path, declared, {"pumps": 4})
    assert read_values(path, declared) == {**before, "pumps": 4}
    return before


def inputs(path):
    return [entry.value for entry in Case(path.parent).inputs(path.name, "reconciled").entries()]


def title_block(path):
    block = read_title_block(path)
    block = replace(block, date=block.date or "2026-01-31")
    return block.timestamp, _cover.running_reference(block), _cover.notice(block), _cover.logo(block)


def own_text(path):
    texts = handed(find_own_texts(path.parents[1], "small"), {"flow": 2.0}, Results("small", {}))["texts"]
    list(with_own_texts([], texts))


def results(path):
    return list(differences(read_results(path), RESULTS))


def notebook(path):
    job = load_job(str(path))
    return job.title, [entry.comment for entry in job.declared.values()], without_outputs(path)


def sizes(*pictures):
    fitted = [picture.size_within(480, 700) for picture in pictures]
    assert all(side > 0 for size in fitted for side in size), fitted
    return fitted


def picture(path):
    return sizes(read_picture(path.read_bytes(), path.name))


def plan(path):
    return sizes(*read_plan(path.read_bytes(), path.name))


def word_text(path):
    return sizes(*read_word(path.read_bytes(), path.name).pictures.values())


def template(path):
    page = read_template(path)
    assert page.width > 0 and page.height > 0
    return page.width, page.height


def image(format, size=(40, 30)):
    content, exif = io.BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.linear_gradient("L").resize(size).save(content, format, exif=exif, dpi=(150, 150))
    return content.getvalue()


@cache
def word_file():
    document, content = docx.Document(), io.BytesIO()
    document.add_heading("Norme", 1)
    document.add_picture(io.BytesIO(image("PNG")))
    document.sections[0].header.paragraphs[0].text = "Studio"
    document.save(content)
    return content.getvalue()


def sweep_cases(path):
    return parameter_sets(Job(path, [], declared_parameters(PARAMETERS)), [], path)


SWEEP = Sample("cases.csv", "flow (l/s),pumps,outlet\n450.5,2,free\n600,,normal\n", sweep_cases)
TEXTS = [
    Sample("small.yaml", VALUES, values),
    Sample("inputs.yaml", INPUTS, inputs),
    Sample("title_block.yaml", TITLE_BLOCK, title_block, {"logo.svg": DRAWING}),
    Sample("texts/description.md", TEXT, own_text, {"texts/logo.svg": DRAWING}),
    Sample("results.json", json.dumps(RESULTS), results),
    Sample("small.ipynb", json.dumps(NOTEBOOK), notebook),
    Sample("drawing.svg", DRAWING, picture),
    *each_of(NETWORK, network, ".yaml"),
]
PICTURES = [
    Sample(f"photo.{format.lower()}", lambda format=format: image(format), picture)
    for format in ("JPEG", "PNG", "TIFF", "GIF", "WEBP", "BMP")
]
PLAN = Sample("plan.pdf", lambda: image("PDF", (400, 10)), plan)
WORD_FILES = [Sample("norme.docx", word_file, word_text), Sample("template.docx", word_file, template)]
