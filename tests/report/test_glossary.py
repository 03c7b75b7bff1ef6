from collections import Counter

import pytest

from hydrocalc import InputError
from hydrocalc.report import column, glossary
from hydrocalc.report._tables import make_table
from tests.notebook_runner import NOTEBOOKS, parameters_of


def test_each_quantity_is_listed_once_with_a_known_unit():
    rows = glossary.rows()
    assert [name for name, count in Counter(row.name for row in rows).items() if count > 1] == []
    assert all(row.label and row.scale > 0 for row in rows)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_parameter_and_choice_has_an_italian_label(name):
    declared = parameters_of(name)
    missing = [key for key in declared if not glossary.parameter_label(name, key)]
    choices = [f"{name}.{key}={choice}" for key, entry in declared.items() for choice in entry.choices]
    assert missing + [choice for choice in choices if not glossary.find(choice)] == []


def test_a_table_takes_headings_units_and_scales_from_the_glossary():
    rows = [{"diameter": 0.2046, "q": 0.0605, "pressure": 16e5}]
    table = make_table("t", "", rows, ["diameter", column("flow", key="q", unit="l/s", digits=1), "pressure"])
    assert (table.labels, table.units) == (["D", "Q", "p"], ["mm", "l/s", "bar"])
    assert table.cells == [["204,6", "60,5", "16,00"]]


def test_an_unknown_quantity_or_unit_is_refused():
    with pytest.raises(InputError, match="did you mean 'diameter'"):
        glossary.quantity("diametr")
    with pytest.raises(InputError, match="unknown unit 'psi'"):
        make_table("t", "", [{"pressure": 1}], [column("pressure", unit="psi")])
