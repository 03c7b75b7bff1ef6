"""%%text cells, chapters and findings."""

import pytest

from hydrocalc import InputError
from hydrocalc.publish._pandoc import plain_text, read_markdown
from tests.notebook_runner import run_sources


def shown(template, setup=""):
    return run_sources(setup, f"%%text\n{template}").text.strip()


def test_values_are_converted_from_si_and_printed_in_italian():
    template = '{{ q|unit("l/s", 1) }}; {{ p|unit("bar") }}; {{ w|unit("kW", 0) }}; {{ q }}; {{ none|unit("m") }}; {{ names }}'
    setup = "q, p, w, names = 0.0605, 16e5, 7.5e5, ['A', 'B', 'C']"
    assert shown(template, setup) == "60,5\xa0l/s; 16,00\xa0bar; 750\xa0kW; 0,0605; –; A, B e C"


@pytest.mark.parametrize(
    "name", ["*a*", "<b>x</b>", "$5 e $6", "[a](b)", "{{ 7 * 7 }}", "l'acqua & co", "\x000\x00x"]
)
@pytest.mark.parametrize(
    "template", ["{{ name }}", "{% macro m(x) %}{{ x }}{% endmacro %}{{ m(name) }}", '{{ "" ~ name }}']
)
def test_a_users_text_stays_text(template, name):
    (blocks,) = read_markdown([shown(template, f"name = {name!r}")])
    assert plain_text(blocks) == name.replace("\x00", " ").strip()


def test_a_tag_on_its_own_line_does_not_break_the_paragraph():
    template = "Uno\n{% if true %}\ndue {% if true %}e{% endif %}\ntre.\n{% endif %}\n{/* nota */}\nFine."
    assert shown(template) == "Uno\ndue e\ntre.\nFine."


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("Uno\n{% if true %}\n{{ flwo }}\n{% endif %}", "line 3: 'flwo' is undefined"),
        ("Uno\n{% if true %}", "Unexpected end of template"),
        ('{{ chapter("frizione") }}', "no chapter frizione.md"),
        ('{{ chapter("air_valves") }}', "of air_valves.md: 'min_rise' is undefined"),
        ('{{ 1|unit("litri") }}', "unknown unit 'litri'"),
        ('{{ cite("dm85") }}', "did you mean 'dm1985'"),
    ],
)
def test_a_mistake_in_a_text_is_named(template, message):
    with pytest.raises(InputError, match=message):
        shown(template)


def test_a_workbook_can_replace_a_shared_chapter(tmp_path, monkeypatch):
    (tmp_path / "chapters").mkdir()
    (tmp_path / "chapters/friction.md").write_text("Il metodo dello studio.", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    assert shown('{{ chapter("friction") }}') == "Il metodo dello studio."


def test_a_table_stands_between_the_sentences_around_it_and_keeps_its_number():
    table = '%%text\nPrima.\n{{ show.table("tab-a", "Dati", [{"flow": 1}], ["flow"]) }}\nDopo.\n\n$$a = b$$ {#eq-a}'
    text = run_sources('report.quantities("tab-0", "Zero", [])', table, table).text
    assert text.index("Prima.") < text.index("Tabella 2. Dati") < text.index("Dopo.")
    assert (text.count("Tabella 2."), text.count(r"\tag{1}")) == (2, 2)


def test_findings_come_by_weight_once_for_each_cause_and_none_is_lost():
    checks = """for scenario, value in ("a", 3), ("b", 5), ("c", 1):
    report.check(f"speed.{scenario}", "Velocità", value, at_most=2, show=False)
report.check("level", "Livello", 1, at_most=2, to_confirm="Manca il rilievo.", show=False)
report.check("wall", "Spessore", 9, at_most=2, show=False)
report.check("fatigue", "Fatica", 1, at_most=2, presupposes=["wall"], show=False)
report.check("fine", "Franco", 1, at_most=2, show=False)"""
    template = """{% call finding("Nota") %}Sempre.{% endcall %}
{% call finding("Rilievo", "level") %}Misurare.{% endcall %}
{% call finding("Franco", "fine") %}{{ never_defined }}{% endcall %}
{% call(check) finding("Troppo veloce", "speed.") %}Fino a {{ check.value }}.{% endcall %}
{{ findings() }}"""
    lines = shown(template, checks).replace("\xa0", " ").splitlines()
    assert lines[0] == "1. **Troppo veloce** (verifica NON soddisfatta). Fino a 5."
    assert lines[1].startswith("2. **Spessore** (verifica NON soddisfatta). Risultato: 9,00")
    assert lines[2:] == ["3. **Rilievo** (verifica da confermare). Misurare.", "4. **Nota**. Sempre."]
