import datetime
import zipfile

import openpyxl
import pytest
import xlsxwriter

from hydrocalc import InputError
from hydrocalc.io.tables import Field, read_table

FIELDS = (
    Field("name", str, aliases=("località",), unique=True),
    Field("length_m", aliases=("lunghezza", "L"), positive=True),
    Field("diameter", unit="m", aliases=("diametro", "DN"), minimum=0.02, maximum=10),
    Field("slope", aliases=("pendenza",), default=0.0),
)
EXPECTED = {
    "name": ["Cà d'Oro", "007"],
    "length_m": [2340.5, 1200],
    "diameter": [0.9, 0.35],
    "slope": [0.004, 0],
}
HEADER = ["name", "length_m", "diameter_mm", "slope"]
ROWS = [["Cà d'Oro", 2340.5, 900, 0.004], ["007", 1200, 350]]
SAVED = {
    "clean": "name,length_m,diameter_m,slope\nCà d'Oro,2340.5,0.9,0.004\n007,1200,0.35,\n",
    "italian": "Lotto 2, tronchi;;;\r\n;;;\r\nLOCALITA';L (m);DN [mm];Pendenza (%)\r\n"
    "Cà d'Oro;2.340,50;900;0,4\r\n;;;\r\n007;1.200;350;-\r\nTotale;3.540,50;;\r\nNota: rilievo 2020;;;\r\n",
    "english": 'Diameter in mm,Name,Length,Slope\n900,Cà d\'Oro,"2,340.5",0.4%\n350,007,"1,200"\n',
    "units row": "Località\tLunghezza\tDiametro\tPendenza\n\tkm\t(cm)\t[m/km]\n"
    "Cà d'Oro\t2,3405\t90\t4\n007\t1,200\t35\n",
    "units in cells": "name;L;DN;slope\nCà d'Oro;2 340,5 m;DN 900;4 ‰\n007;1,2 km;Ø350 mm;\n",
    "quoted commas": 'name,L,DN,slope\nCà d\'Oro,"2340,5","0,9","0,004"\n007,1200,"0,35",0\n',
    "padded": 'sep=;\n name ; L ;DN;slope;\n Cà d\'Oro ; 2340.5 ; .9 ; 4E-3 ;\n "007" ; 1200 ; .35 \n\n\n',
    "two pages": "name|L|DN|slope\rCà d'Oro|2340.5|.9|.004\rname|L|DN|slope\r007|1200|.35|\r",
    "ruled": "name,L,DN,slope\n-,,,-\nCà d'Oro,2340.5,.9,.004\n007,1200,.35,\n----,----,----,----\n",
    "bare totals": "name,L,DN,slope\nCà d'Oro,2340.5,.9,.004\n007,1200,.35,\n,3540.5,,\n",
    "full totals": "name,L,DN,slope\nCà d'Oro,2340.5,.9,.004\n007,1200,.35,\nTotal,3540.5,1.25,.004\n",
}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", fields=FIELDS):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "t.csv", fields)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("style", SAVED)
def test_every_style_gives_the_clean_table(read, style, encoding):
    assert read(SAVED[style], encoding).to_dict("list") == EXPECTED


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("name,L,DN\nA,1.154,1", 1.154),
        ("name;L;DN\nA;1,154;1", 1.154),
        ("name;L;DN\nA;1.154;0,5", 1154),
        ("name;L;DN\nA;1.154;0.5", 1.154),
        ("name;L;DN\nA;1.154;0,5\nB;2.5;0,5", 1.154),
        ("name\tL\tDN\nA\t1,154\t0.5", 1154),
    ],
)
def test_the_other_cells_tell_the_decimal_mark(read, text, length):
    assert read(text)["length_m"][0] == length


REFUSALS = {
    r"cell B2 \(L\): '1.200' is ambiguous.*thousands.*write 1200 or 1,2": "name;L;DN\nA;1.200;1",
    "'1,154' is ambiguous.*write 1154 or 1,1540": "name\tL\tDN\nA\t1,154\t1",
    "B3.* is ambiguous": "name;L;DN;slope\n\nA;1.200;0,5;0.1",
    "C2.*got 600 m: is it in mm": "name,L,DN (m)\nA,1,600",
    "C2.*got 0.6 mm: is it in m": "name,L,DN (mm)\nA,1,0.6",
    "B2.*expected a positive number": "name,L,DN\nA,-1,1",
    "B2.*expected a number in m, got 'nan'": "name,L,DN\nA,nan,1",
    "B2.*got '3 l/s'": "name,L,DN\nA,3 l/s,1",
    "B2.*got '10-12'": "name,L,DN\nA,10-12,1",
    "C2.*the cell is empty": "name,L,DN\nA,1",
    "A3.*given twice": "name,L,DN\nA,1,1\nA,1,1",
    "D2: more cells than headers; is a decimal comma": "name,L,DN\nA,1,5,1",
    "B1: 'miglia' is no unit": "name,L (miglia),DN\nA,1,1",
    "B2: this unit contradicts": "name,L (m),DN\n,km,m\nA,1,1",
    "'pendnza': did you mean 'slope'": "name,L,DN,pendnza\nA,1,1,1",
    "'L' and 'lunghezza' both mean": "name,L,DN,lunghezza\nA,1,1,2",
    "expected a column 'diameter'": "name,L\nA,1",
    "no header row found": "A,1,1",
    "quote is not closed": 'name,L,DN,note\nA,1,1,"open\nB,1,1,\n',
    "the file is empty": "\n\n",
    "limit of 200 columns": "name,L,DN" + ",x" * 200,
    "limit of 100000 rows": "name,L,DN\n" + "A,1,1\n" * 100_000,
    "limit of 20 MB": "x" * 20_000_001,
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_name_the_place_and_the_cause(read, message):
    with pytest.raises(InputError, match=f"t.csv.*{message}"):
        read(REFUSALS[message])


def test_kinds_and_blanks(read):
    fields = [Field("text", str), Field("count", int), Field("open", bool), Field("k_s", required=False)]
    table = read("text,count,open,k_s,remark\n1.20,2,Sì,75,x\n=1+1,3,no,,\nTotale,1,x,,", fields=fields)
    assert table["text"].tolist() == ["1.20", "=1+1", "Totale"]
    assert table["count"].tolist() == [2, 3, 1]
    assert table["open"].tolist() == [True, False, True]
    assert table["k_s"].isna().tolist() == [False, True, True]
    assert table.attrs["ignored"] == ["remark"]


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for row in (["Elenco dei tronchi"], [], HEADER, *ROWS):
        book.active.append(row)
    return book


def read_book(book, tmp_path):
    book.save(tmp_path / "t.xlsx")
    return read_table(tmp_path / "t.xlsx", FIELDS).to_dict("list")


def test_workbook_with_title_totals_and_other_sheets(book, tmp_path):
    sheet = book.active
    sheet.merge_cells("A1:D2")
    sheet.append(["Totale", "=SUM(B4:B5)"])
    sheet["D3"], sheet["D4"].number_format = "slope (%)", "0.0%"
    sheet["B5"] = "1200,0"
    book.copy_worksheet(sheet).sheet_state = "hidden"
    book.create_sheet("Note", 0).append(["name", "other"])
    assert read_book(book, tmp_path) == EXPECTED


def test_two_sheets_with_the_table_are_refused(book, tmp_path):
    book.copy_worksheet(book.active).title = "Variante"
    with pytest.raises(InputError, match="'Variante' both hold the table"):
        read_book(book, tmp_path)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=D4*2", "no stored result"),
        ("#DIV/0!", "error"),
        (datetime.date(2026, 5, 1), "date"),
        ("1.200", "ambiguous"),
    ],
)
def test_unusable_cells(book, tmp_path, value, message):
    book.active["D5"] = value
    with pytest.raises(InputError, match=f"cell D5.*{message}"):
        read_book(book, tmp_path)


def test_merged_values_are_refused(book, tmp_path):
    book.active.merge_cells("D4:D5")
    with pytest.raises(InputError, match=r"cell D5.*merged"):
        read_book(book, tmp_path)


def test_a_formula_counts_only_with_its_result(tmp_path):
    for name, result in (("computed.xlsx", 0.004), ("placeholder.xlsx", 0)):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate([HEADER, *ROWS]):
                sheet.write_row(number, 0, row)
            sheet.write_formula("D2", "=4/1000", None, result)
    assert read_table(tmp_path / "computed.xlsx", FIELDS).to_dict("list") == EXPECTED
    with pytest.raises(InputError, match=r"cell D2.*no stored result"):
        read_table(tmp_path / "placeholder.xlsx", FIELDS)


def test_swollen_and_damaged_workbooks(book, tmp_path):
    path = tmp_path / "t.xlsx"
    book.save(path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b"<row/>" * 150_001)
    with pytest.raises(InputError, match="limit of 150000 rows"):
        read_table(path, FIELDS)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(31_000_000))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_table(path, FIELDS)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="not a readable XLSX"):
        read_table(path, FIELDS)


@pytest.mark.parametrize(
    ("rows", "lengths"),
    [
        ("1;1200;300|2;800;300|Totale condotta;2000;300", [1200, 800]),
        ("1;1200;300|Complessivo;1200;300", [1200]),
        ("1;1200,4;300|2;800;300|Tot. A;2000;300|3;50;200|Tot. B;50;200|TOTALE;2050;250", [1200.4, 800, 50]),
        ("1;1200;300|2;800;300|Totale nord;150;300", [1200, 800, 150]),
    ],
)
def test_a_total_that_fills_every_column_is_no_reach(tmp_path, rows, lengths):
    (tmp_path / "t.csv").write_text(f"name;length_m;dn|{rows}".replace("|", "\n"))
    fields = [Field("name", str), Field("length_m"), Field("dn")]
    table = read_table(tmp_path / "t.csv", fields, numbered=True)
    assert (table["length_m"].tolist(), table.index[0]) == (lengths, 2)


@pytest.mark.parametrize(
    ("note", "count"), [("totale rifacimento", 2), ("Tot. 3 pozzetti", 2), ("Totale:", 1)]
)
def test_a_note_that_begins_like_a_total_does_not_drop_its_reach(tmp_path, note, count):
    (tmp_path / "t.csv").write_text(f"name;length_m;note\n1;500;\n2;500;{note}\n")
    assert len(read_table(tmp_path / "t.csv", [Field("name", str), Field("length_m")])) == count


def test_a_remark_under_numbers_is_skipped_but_not_a_name_like_one(tmp_path):
    (tmp_path / "t.csv").write_text("LEVEL IN CM;name\n150;A\n;Fonte\nNota: del 2021;\n")
    fields = [Field("level_m", required=False), Field("name", str, required=False)]
    table = read_table(tmp_path / "t.csv", fields)
    assert (table["name"].tolist(), table["level_m"][0]) == (["A", "Fonte"], 1.5)
