import numpy as np
import openpyxl
import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.doubts import collected
from hydrocalc.io.river_flows import read_river_flows

DAYS = pd.date_range("2021-01-01", "2022-12-31")
FLOWS = np.where(DAYS.month <= 6, 3.0, 1.0)
MEAN = (181 * 3 + 184) / 365


def read(tmp_path, *lines):
    (path := tmp_path / "flows.csv").write_text("\n".join(lines), encoding="utf-8")
    with collected() as doubts:
        river = read_river_flows(path)
    return river, {doubt.code: str(doubt) for doubt in doubts}


def rows(form="%d/%m/%Y"):
    return [f"{day:{form}};{flow:g}" for day, flow in zip(DAYS, FLOWS, strict=True)]


@pytest.mark.parametrize(("last", "gaps"), [("9999", 1), ("999,9", 1), ("998", 0)])
def test_a_run_of_nines_is_a_gap(tmp_path, last, gaps):
    river, _ = read(tmp_path, "Data;Qmed [m3 s-1]", *rows(), f"01/01/2023;{last}")
    assert (river.gaps, river.mean_flow == pytest.approx(MEAN)) == (gaps, bool(gaps))


@pytest.mark.parametrize(("days", "gaps"), [(1, 0), (3, 3)])
def test_nines_just_above_the_floods_are_a_gap_if_they_repeat(tmp_path, days, gaps):
    last = [f"0{day}/01/2023;9999" for day in range(2, 2 + days)]
    river, _ = read(tmp_path, "Data;Q (l/s)", *rows(), "01/01/2023;6000", *last)
    assert river.gaps == gaps


@pytest.mark.parametrize(
    "form",
    [
        "%d/%m/%Y",
        "%Y-%m-%d",
        "%m/%d/%Y",
        "%d.%m.%y",
        "%Y%m%d",
        "%d-%b-%y",
        "%B %d, %Y",
        "%Y-%m-%dT09:00:00Z",
        "%d/%m/%Y 0.00",
    ],
)
def test_every_spelling_of_the_dates_gives_the_same_days(tmp_path, form):
    river, doubts = read(tmp_path, "Data;Portata (m³/s)", *rows(form))
    assert river.dates.equals(DAYS)
    assert (river.mean_flow, river.complete_years, doubts) == (pytest.approx(MEAN), [2021, 2022], {})


def test_dates_in_three_columns_and_flows_in_litres(tmp_path):
    river, _ = read(tmp_path, "Anno;Mese;Giorno;Q (l/s)", *rows("%Y;%m;%d"))
    assert (river.dates.equals(DAYS), river.mean_flow) == (True, pytest.approx(MEAN / 1000))


def test_a_workbook_with_a_title_and_a_closing_mean(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Torrente"],
        ["Data", "Portata (m³/s)"],
        *zip(DAYS[::-1], FLOWS[::-1], strict=True),
        ["Media", 2],
    ):
        book.active.append(row)
    book.save(path := tmp_path / "flows.xlsx")
    assert read_river_flows(path).mean_flow == pytest.approx(MEAN)


@pytest.mark.parametrize("gap", [None, "", "n.d.", "-", "-999", "NaN"])
def test_a_gap_is_reported_and_biases_no_season(tmp_path, gap):
    lines = rows()
    lines[31:151] = [] if gap is None else [f"{line[:10]};{gap}" for line in lines[31:151]]
    river, doubts = read(tmp_path, "Data;Portata (m³/s)", *lines)
    assert (river.mean_flow, river.gaps, river.complete_years) == (pytest.approx(MEAN), 120, [2022])
    assert "120 of 730, from 01/02/2021" in doubts["river.gaps"]


def test_a_repeated_date_counts_once_and_is_reported(tmp_path):
    river, doubts = read(tmp_path, "Data;Portata (m³/s)", *rows(), "02/01/2021;5", "02/01/2021;")
    assert (len(river.flow), river.flow[1], list(doubts)) == (730, 4, ["river.repeated"])


def test_a_part_of_a_year_zeros_and_a_missing_unit_raise_doubts(tmp_path):
    _, doubts = read(tmp_path, "Data;Portata", *rows()[:90], "01/04/2021;0")
    assert set(doubts) == {"river.unit", "river.season", "river.zeros"}


@pytest.mark.parametrize(
    "lines",
    [
        ["Durata (giorni);Portata (m³/s)", "0;4", "365;0"],
        ["Durata (%);Portata (l/s)", "100;0", "50;2000", "0;4000"],
        ["exceedance;flow_m3s", "0;4", "1;0"],
    ],
)
def test_a_straight_duration_curve(tmp_path, lines):
    river, doubts = read(tmp_path, *lines)
    assert (river.mean_flow, river.exceeded(365 / 4), river.dates, doubts) == (
        pytest.approx(2),
        pytest.approx(3),
        None,
        {},
    )


def test_a_short_curve_is_taken_down_to_zero_and_may_bring_other_years(tmp_path):
    river, doubts = read(tmp_path, "Giorni;Q (m³/s);Anno secco (m³/s)", "0;4;2", "182,5;2;1")
    assert (river.mean_flow, river.dry.mean_flow, river.wet) == (pytest.approx(2), pytest.approx(1), None)
    assert "river.low_water" in doubts


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Data;Livello", "01/01/2021;1"], "expected a column 'Portata"),
        (["Portata (m³/s)", "1"], "either a column 'Data' or"),
        (["Data;Q (m³/s)"], "expected some flows"),
        (["Data;Q (m³/s)", *rows()[:40], "31/02/2021;1"], "row 42: expected a date"),
        (["Data;Q (m³/s)", *rows()[:40], ";1"], "row 42: expected a date"),
        (["Data;Q (m³/s)", *rows()[::30]], "a flow for each day"),
        (["Durata;Q (m³/s)", "10;2", "90;1"], "in days or in %"),
        (["Durata;Q (m³/s)", "10;2", "355;3"], "row 3: expected flows that fall"),
        (["Durata;Q (m³/s)", "10;", "91;3", "355;2"], "row 2: expected a flow"),
        (["Durata;Q (m³/s)", "355;2"], "at least two points"),
    ],
)
def test_bad_tables_are_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, *lines)
