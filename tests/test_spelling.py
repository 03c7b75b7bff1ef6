import pytest

from hydrocalc.errors import unknown_name

PARAMETERS = [
    "reaches", "solve_for", "flow_m3s", "upstream_level_m", "downstream_level_m", "temperature_c",
    "min_velocity_ms", "max_velocity_ms", "min_pressure_m", "wave_speed_ms", "closure_time_s", "closure_law",
    "roughness_mm", "title_block", "title", "document_date",
]  # fmt: skip


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("portata", "flow_m3s"),
        ("Portata_m3s", "flow_m3s"),
        ("portata_ls", "flow_m3s"),
        ("flow_ls", "flow_m3s"),
        ("Q", "flow_m3s"),
        ("quota_monte", "upstream_level_m"),
        ("livello di valle", "downstream_level_m"),
        ("velocità_max", "max_velocity_ms"),
        ("tempo_chiusura", "closure_time_s"),
        ("celerità", "wave_speed_ms"),
        ("scabrezza", "roughness_mm"),
        ("temperatura", "temperature_c"),
        ("data", "document_date"),
        ("titolo", "title"),
        ("titel", "title"),
        ("upstrem_level", "upstream_level_m"),
    ],
)
def test_a_near_name_is_suggested(typed, meant):
    assert str(unknown_name("parameter", typed, PARAMETERS)).endswith(f"did you mean {meant!r}?")


@pytest.mark.parametrize("typed", ["pump_curve", "pompa", "x", "", "diametro", "slope", "inertia_kgm2"])
def test_nothing_near_gives_no_suggestion(typed):
    message = str(unknown_name("parameter", typed, PARAMETERS))
    assert not any(name in message for name in PARAMETERS)


def test_a_few_names_are_listed():
    assert str(unknown_name("format", "odt", ["pdf", "docx"])).endswith("expected one of 'pdf', 'docx'")
