"""Executed cells written by hand, and the documents that they give, with no kernel."""

import html
import io
import re
import zipfile

import pypdf

from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._build import _render
from hydrocalc.publish._document import make_document
from hydrocalc.publish._outputs import pieces_of


def markdown(source, *tags):
    return {"cell_type": "markdown", "source": source, "metadata": {"tags": list(tags)}}


def output(data=None, **block):
    return {"output_type": "display_data", "data": data or {}, "metadata": {"hydrocalc": block}}


def code(*outputs, tags=(), source="show()"):
    shown = [output({"text/markdown": each}) if isinstance(each, str) else each for each in outputs]
    return {"cell_type": "code", "source": source, "metadata": {"tags": list(tags)}, "outputs": shown}


def document_of(*cells, folder=None, warnings=()):
    return make_document(pieces_of({"cells": cells}, folder), TitleBlock("T", date="2026-01-31"), warnings)


def pdf_pages(document):
    return pypdf.PdfReader(io.BytesIO(_render(document, "pdf"))).pages


def markup_of(document, format):
    content = _render(document, format)
    if format == "docx":
        content = zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml")
    return content.decode().rpartition("</style>")[2]


def text_of(document, format):
    if format == "pdf":
        text = " ".join(page.extract_text() for page in pdf_pages(document))
    else:
        markup = markup_of(document, format).replace("</w:p>", " ")
        text = html.unescape(re.sub("<w:instrText.*?</w:instrText>|<[^>]*>", "", markup))
    return " ".join(text.split())
