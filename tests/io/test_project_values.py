import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrocalc import InputError
from hydrocalc.io._parameters import declared_parameters
from hydrocalc.io._project_values import read_values, save_values

DECLARED = declared_parameters(
    'flow_m3s = None  # [m³/s] Flow (0 to 50)\ntitle = ""  # Title\nsizes = [1.0, 2.0]  # [m] Sizes\naged = False'
)


def test_saving_keeps_comments_and_other_lines(tmp_path):
    path = tmp_path / "main.yaml"
    path.write_text(
        "# From the client\nsizes:\n- 3\n- 4\nflow_m3s:  # to be given\ntitle: Lotto 1 # rev. B\n"
    )
    save_values(path, DECLARED, {"flow_m3s": 0.25, "sizes": [5.0], "aged": True})
    assert path.read_text() == (
        "# From the client\nsizes: [5.0]\nflow_m3s: 0.25  # to be given\ntitle: Lotto 1 # rev. B\naged: true\n"
    )


@given(st.floats(0, 50), st.text("aè:#'\"-[{ 01\\", max_size=8))
def test_what_is_saved_is_read_back(tmp_path_factory, flow, title):
    path = tmp_path_factory.mktemp("workbook") / "values/main.yaml"
    for values in ({"flow_m3s": None, "title": "x"}, {"flow_m3s": flow, "title": title}):
        save_values(path, DECLARED, values)
        assert read_values(path, DECLARED) == values


def test_a_file_that_cannot_be_updated_is_left_as_it_is(tmp_path):
    path = tmp_path / "main.yaml"
    path.write_text("{title: A}")
    with pytest.raises(InputError, match="cannot be updated"):
        save_values(path, DECLARED, {"flow_m3s": 1.0})
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("main.yaml", "{title: A}")]


def test_a_bad_value_names_its_file(tmp_path):
    (tmp_path / "main.yaml").write_text("flow_m3s: 99")
    with pytest.raises(InputError, match=r"values/main\.yaml: parameter flow_m3s: expected 0 to 50"):
        read_values(tmp_path / "main.yaml", DECLARED)
