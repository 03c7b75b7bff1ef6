"""Every Italian text has its English, no translation outlives its text, and none loses a value."""

import re

import pytest

from scripts import catalogues

every_catalogue = pytest.mark.parametrize("name", catalogues.names())


def placeholders(text):
    without_mathematics = re.sub(r"\$[^$]*\$", "$", text)
    return set(re.findall(r"\{\{.*?\}\}|\{%.*?%\}|\(#[^)]*\)|\{[^{}]*\}", without_mathematics))


@every_catalogue
def test_no_translation_is_missing_or_stale(name):
    texts, entries = catalogues.texts(name), catalogues.read(name)
    translated = {entry.msgid for entry in entries.translated_entries()}
    missing = [text for text, required in texts.items() if required and text not in translated]
    stale = [entry.msgid for entry in entries if entry.msgid not in texts or entry.msgid not in translated]
    assert (missing, stale) == ([], []), f"python scripts/catalogues.py {name}"


@every_catalogue
def test_a_translation_keeps_the_values_and_links_of_its_text(name):
    entries = catalogues.read(name).translated_entries()
    assert [
        entry.msgstr for entry in entries if placeholders(entry.msgid) != placeholders(entry.msgstr)
    ] == []
