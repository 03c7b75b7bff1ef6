"""What authors put in a notebook: HTML, emoji, photos and interactive outputs."""

import base64
import io
import re

import docx
import pytest
from PIL import Image

from hydrocalc.doubts import Doubt
from hydrocalc.errors import InputError
from hydrocalc.publish import _glyphs
from hydrocalc.publish._build import _render
from hydrocalc.publish._left_out import missing_glyphs
from hydrocalc.publish._outputs import pieces_of
from hydrocalc.publish._pictures import read_picture
from hydrocalc.report._wording import escape
from tests.publish.cells import code, document_of, markdown, markup_of, output, pdf_pages, text_of

FORMATS = ["pdf", "docx", "html"]


def photo(format="JPEG", size=(4000, 3000), orientation=6, mode="RGB"):
    """As a phone held upright stores it: on its side, with the sky on the left."""
    image, exif, buffer = Image.new("RGB", size, "green"), Image.Exif(), io.BytesIO()
    image.paste("blue", (0, 0, size[0] // 2, size[1]))
    exif[0x0112] = orientation
    image.convert(mode).save(buffer, format, exif=exif)
    return buffer.getvalue()


def is_upright(content):
    image = Image.open(io.BytesIO(content)).convert("RGB")
    return image.height > image.width and image.getpixel((image.width - 1, 0))[2] > 200


def doubts_of(*cells, folder=None):
    return [piece for piece in pieces_of({"cells": cells}, folder) if isinstance(piece, Doubt)]


def test_a_phone_photo_is_upright_and_within_the_page(tmp_path):
    (tmp_path / "presa (1).JPG").write_bytes(photo())
    document = document_of(markdown("![La presa](presa (1).JPG)"), folder=tmp_path)
    word = docx.Document(io.BytesIO(_render(document, "docx")))
    (shape,) = word.inline_shapes
    assert (shape.height.cm, shape.width.cm) == pytest.approx((11.3, 8.5), abs=0.1)
    assert is_upright(next(iter(word.part.package.image_parts)).blob)
    assert is_upright(pdf_pages(document)[-1].images[0].data)
    assert is_upright(base64.b64decode(re.search('jpeg;base64,(.*?)"', markup_of(document, "html"))[1]))


@pytest.mark.parametrize(
    ("format", "mode"), [("PNG", "RGBA"), ("WEBP", "RGB"), ("TIFF", "RGB"), ("JPEG", "CMYK")]
)
def test_other_kinds_of_picture_are_turned_too(format, mode):
    picture = read_picture(photo(format, (40, 30), mode=mode), "a")
    assert is_upright(picture.content)
    assert picture.height > picture.width


@pytest.mark.parametrize("content", [b"", b"<svg", photo(size=(400, 300), orientation=1)[:900]], ids=len)
def test_a_damaged_picture_is_bad_input(content):
    with pytest.raises(InputError, match=r"picture a\.jpg: damaged"):
        read_picture(content, "a.jpg")


@pytest.mark.parametrize("format", FORMATS)
def test_html_is_obeyed_and_data_stay_text(tmp_path, format):
    (tmp_path / "a.png").write_bytes(photo("PNG", (40, 30)))
    value = "<b>x</b> $1$ <img src=a.png>"
    text = f"""## Portata Q<sub>max</sub>
Uno<br>due m<sup>3</sup> <span style="color:red" onclick="f()">@a // b</span> $x_1$[^1] {escape(value)}
se Q<Qmax e H>0, [s](#Portata-Qmax) <img src="a.png" height=12> <a href="#no">qui</a>.

<center><img src='a.png' width="50%" alt="Vasca"/></center>

<div class="alert">{escape(value)} $y_2$</div>

<table><tr><th>Ente</th></tr><tr><td>Comune</td></tr></table>

[^1]: Nota<sup>a</sup>."""
    document = document_of(markdown(text), folder=tmp_path)
    printed = text_of(document, format)
    assert printed.count(value) == 2
    assert "Notaa." in printed or format == "docx"  # whose notes are in a part of their own
    for expected in ("@a // b", "se Q<Qmax e H>0, § 1", "qui.", "Figura 1. Vasca", "Comune"):
        assert expected in printed
    assert not re.search("<(br|su[bp]|span|center|div|t[dr])", printed)
    tags = {
        "docx": ['"subscript"', '"superscript"', "<w:br/>", "<m:sSub>"],
        "html": ["<sub>", "<sup>", "<br", "<msub>"],
    }
    if format in tags:
        markup = markup_of(document, format)
        assert all(tag in markup for tag in tags[format])
        assert (len(re.findall("<img|<w:drawing", markup)), "onclick" in markup) == (2, False)


def test_a_picture_that_is_not_there_is_named(tmp_path):
    (doubt,) = doubts_of(markdown('Foto <img src="manca.png"> `<img src=b>`'), folder=tmp_path)
    assert "manca.png in the cell that begins `Foto" in doubt.message
    with pytest.raises(InputError, match=r"picture manca\.png: file not found"):
        doubts_of(markdown("![a](manca.png)"), folder=tmp_path)


@pytest.mark.parametrize(
    "data",
    [
        {"application/vnd.plotly.v1+json": {}},
        {"application/vnd.plotly.v1+json": {}, "text/html": "<div><script>Plotly.newPlot()</script></div>"},
        {"application/vnd.jupyter.widget-view+json": {}, "text/plain": "interactive(children=())"},
        {"application/vnd.vegalite.v5+json": {}, "text/plain": "alt.Chart(...)"},
        {"text/html": '<div>Mappa<iframe src="map.html"></iframe></div>'},
    ],
)
def test_an_output_that_is_left_out_names_its_cell(data):
    cell = code(output(data), source="\nfigure.show()")
    (doubt,) = doubts_of(cell)
    assert "the cell that begins `figure.show()`" in doubt.message
    assert not re.search("Plotly|Chart|interactive|iframe", markup_of(document_of(cell), "html"))
    assert not doubts_of(code(output(data), tags=["no-report"]), code(output(data, kind="screen")))


def test_emoji_and_other_scripts_do_not_stop_the_pdf():
    text = "✅ **fatto ⚠️** 👍🏽 `水` $\\text{🚧}$ \uf0b7 &#x1F4A7;"
    assert "✔ fatto ⚠ □ □ □ □ □" in text_of(document_of(markdown(text)), "pdf")
    assert "👍🏽 水" in text_of(document_of(markdown(text)), "html")
    (doubt,) = missing_glyphs(text)
    assert "U+1F4A7 DROPLET" in doubt.message
    assert not missing_glyphs("✅ ε ≤ □")


def test_the_pdf_can_draw_every_character_that_is_let_through():
    everything = _glyphs.printable(" ".join(map(chr, [*range(0xA0, 0xD800), *range(0xE000, 0x1FA00)])))
    kept = " ".join(dict.fromkeys(everything.split()))
    assert len(kept) > 10_000
    assert len(pdf_pages(document_of(markdown(f"**a {kept} a**")))) > 2
