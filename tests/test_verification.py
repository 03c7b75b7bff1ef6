"""Every row of the verification dossier holds."""

import pytest

from hydrocalc import InputError
from hydrocalc.verification import Evidence, collect, topics


@pytest.mark.parametrize("topic", topics())
def test_every_row_is_within_its_tolerance(topic):
    rows = collect(topic)
    assert rows
    assert len({row.key for row in rows}) == len(rows)
    assert [row for row in rows if not row.passed and not row.missing] == []
    if missing := sorted({row.missing for row in rows if row.missing}):
        pytest.skip(f"some rows need {', '.join(missing)}")


def test_a_row_fails_beyond_its_tolerance_or_without_a_figure():
    assert Evidence("k", "", "", 1.0, 1.05, 0.1).passed
    assert not Evidence("k", "", "", 1.0, 0.8, 0.1).passed
    assert not Evidence("k", "", "", 1.0, float("nan"), 0.1).passed
    assert not Evidence.not_run("k", "", "fluids").passed


def test_an_unknown_topic_is_refused():
    with pytest.raises(InputError, match="unknown topic"):
        collect("nothing")
