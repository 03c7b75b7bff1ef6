"""A notebook as people write it, which knows nothing of hydrocalc."""

import json
import re
import zipfile

import openpyxl
import pytest

from hydrocalc.errors import InputError
from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._document import make_document
from hydrocalc.publish._html import to_html
from hydrocalc.publish._html_outputs import read_html
from hydrocalc.publish._markdown import for_pandoc
from hydrocalc.publish._outputs import Markdown, pieces_of
from tests.small_notebook import hydrocalc, write_notebook

TEXT = r"""# Tubi
Costa $5 and $6.[^1] <!-- da rivedere -->

[^1]: Nota.

```python
# commento
![no](picture.png)
```
# Calcolo di $\Delta H_{\rm max}$
\begin{align}
x &= 1.5 \label{a} \\
- y &= \hspace{0.5cm} 2
\end{align}"""
CELLS = (
    'count = 3\npoints = [(0, 1), (2, 3)]\nsizes = [2, 4]\ntable = ""  # Table (file)',
    "import beside\ncount = range(count)\nprint(beside.WORD, open('own.txt').read(), open(table).read(), sizes)",
    r"print('10%', end='', flush=True); print('\r100%')",
    "import pandas\npandas.DataFrame({'k': list('aa'), 'v': [12345678.25, 1]}).groupby('k').agg(['max', 'min']).style",
    "import matplotlib.pyplot as plt\nplt.hist([1, 2])",
    "from IPython.display import HTML\nHTML('<b>Esito</b> buono<script>hidden</script>')",
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Built from another folder, where the file that a parameter names is."""
    folder = tmp_path_factory.mktemp("own")
    (folder / "project").mkdir()
    files = {
        "project/beside.py": "WORD = 'modulo'",
        "project/own.txt": "accanto",
        "t.txt": "dato",
        "project/t.txt": "no",
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    write_notebook(folder / "project" / "mia.ipynb", TEXT, *CELLS)
    run = hydrocalc(folder, "build", "project/mia.ipynb", "-p", "table", "t.txt", "-p", "sizes", "6 8")
    assert (run.returncode, run.stderr.count("\n")) == (0, 1)
    assert "mia: warning: the cell that begins `from IPython.display import HTML` shows" in run.stderr
    return folder / "reports" / "mia"


def test_the_report_has_what_the_notebook_shows(built):
    page = (built / "mia.html").read_text(encoding="utf-8")
    text = re.sub("<[^>]*>", "", page.partition("<body>")[2])
    for expected in (
        "modulo accanto dato [6, 8]",
        "$5 and $6",
        "Nota.",
        "Calcolo di Δ Hmax",
        "Esito buono",
        "100%",
    ):
        assert expected in text
    assert not re.search(r"rivedere|hidden|BarContainer|10%|\[\^1", text)
    assert "<title>mia</title>" in page  # several `#` headings are chapters
    assert (page.count("<figure"), page.count('<math display="block"')) == (1, 1)


def test_parameters_are_recorded_as_given(built):
    parameters = json.loads((built / "results.json").read_text(encoding="utf-8"))["parameters"]
    assert parameters == {"count": 3, "points": [[0, 1], [2, 3]], "sizes": [6, 8], "table": "t.txt"}


def test_a_styler_with_merged_cells_is_a_table(built):
    rows = list(openpyxl.load_workbook(built / "mia.xlsx")["T1 Tabella"].values)
    assert (rows[2], rows[4]) == (("k", "v max", "v min"), ("a", 12345678.25, 1))


def test_aligned_rows_are_separate_equations_in_the_docx(built):
    assert zipfile.ZipFile(built / "mia.docx").read("word/document.xml").count(b"<m:oMathPara>") == 2


def test_a_frames_numbers_keep_their_printed_digits():
    (table,) = read_html(
        "<table><tr><th>a</th></tr><tr><td>12345678.250</td></tr><tr><td>007</td></tr></table>"
    )
    assert table.cells == [["12\u202f345\u202f678,250"], ["007"]]


@pytest.mark.parametrize("text", ["da 5 $ a 6 $", "$5 e più $", r"\$a \$", "`<!-- a -->`"])
def test_prices_and_code_are_not_formulas(text):
    assert for_pandoc(text) == text


def test_two_pasted_pictures_may_have_one_name(tmp_path):
    pasted = {"image.png": {"image/svg+xml": "<svg/>"}}
    cell = {
        "cell_type": "markdown",
        "source": "![a](attachment:image.png)",
        "metadata": {},
        "attachments": pasted,
    }
    document = make_document(pieces_of({"cells": [cell, cell]}, tmp_path), TitleBlock())
    assert [item.number for item in document.items] == ["1", "2"]


def test_bad_tex_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"cannot typeset the formula `\\foo x`"):
        to_html(make_document([Markdown(r"$\foo x$")], TitleBlock()), tmp_path)
