"""A build never destroys what somebody did to an earlier one's files."""

import pytest

from hydrocalc.publish._build import _render
from hydrocalc.publish._install import install
from tests.publish.cells import document_of, markdown
from tests.small_notebook import contents


@pytest.mark.parametrize("suffix", ["docx", "xlsx", "html", "inp"])
def test_each_edit_is_kept_under_a_name_of_its_own(tmp_path, suffix):
    folder, name = tmp_path / "r", f"r.{suffix}"
    assert install(folder, {name: b"first"}) == install(folder, {name: b"second"}) == []
    for number in (1, 2):
        (folder / name).write_bytes(b"mine %d" % number)
        (remark,) = install(folder, {name: b"third"})
        assert remark.endswith(f"r.edited-{number}.{suffix}")
    assert install(folder, {name: b"last"}) == []
    assert contents(folder) == {
        name: b"last",
        f"r.edited-1.{suffix}": b"mine 1",
        f"r.edited-2.{suffix}": b"mine 2",
    }


def test_with_no_record_a_word_file_is_kept_and_a_pdf_only_if_signed(tmp_path):
    pdf = _render(document_of(markdown("Testo")), "pdf")
    folder = tmp_path / "r"
    folder.mkdir()
    earlier = {"a.docx": b"?", "a.pdf": pdf, "b.pdf": pdf + b"signature\n%%EOF", "results.json": b"{}"}
    for name, content in earlier.items():
        (folder / name).write_bytes(content)
    install(folder, dict.fromkeys(earlier, b"new"))
    assert contents(folder).keys() - earlier.keys() == {"a.edited-1.docx", "b.edited-1.pdf"}
