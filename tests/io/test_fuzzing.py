"""Damaged files are read or refused in one short line: no other exception, and no NaN."""

import io
import random
import zipfile
from pathlib import Path

import numpy as np

from hydrocalc import InputError
from hydrocalc.io.case import Case
from hydrocalc.io.reaches import read_reaches

EXAMPLE = Path(__file__).parents[2] / "data" / "example"
YAML = b"a: &a\n  w_m: {label: L, value: 2.0, reconciled: {value: 3}}\n  b_s: [1, 2]\nc: {<<: *a, d: 'x'}\n"
SCRAPS = [
    *(bytes([byte]) for byte in b",;\t\n\r\"'.-+%()[]{}:&*!?|>#<= 09e\x00\xff"),
    *(
        text.encode()
        for text in ("", "nan", "1e999", "DN ", "Totale", "²", "٣", "\u2028", "9" * 400, "---\n")
    ),
]


def damaged(content, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(content) + 1)
        content = content[:at] + rng.choice(SCRAPS) + content[at + rng.choice((0, 0, 1, 1, 3, 20)) :]
    return content


def damaged_workbook(content, rng):
    source, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    victim = rng.choice(["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", rng.choice(source.namelist())])
    with zipfile.ZipFile(result, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, damaged(source.read(name), rng) if name == victim else source.read(name))
    return result.getvalue()


def fuzz(path, content, damage, read, runs):
    rng, refused = random.Random(0), 0
    for _ in range(runs):
        path.write_bytes(damage(content, rng))
        try:
            read(path)
        except InputError as error:
            refused += 1
            assert str(error).startswith(path.name) and "\n" not in str(error) and len(str(error)) < 300
    assert 0 < refused < runs


def read_main(path):
    assert np.isfinite(read_reaches(path).pipes[["length", "diameter", "roughness", "k"]]).all(axis=None)


def read_inputs(path):
    Case(path.parent).inputs(path.name, "reconciled").entries()


def test_text_tables(tmp_path):
    fuzz(tmp_path / "t.csv", (EXAMPLE / "reaches.csv").read_bytes(), damaged, read_main, 150)


def test_workbooks(tmp_path):
    fuzz(
        tmp_path / "t.xlsx", (EXAMPLE / "reaches_template.xlsx").read_bytes(), damaged_workbook, read_main, 30
    )


def test_yaml(tmp_path):
    fuzz(tmp_path / "t.yaml", YAML, damaged, read_inputs, 600)
