"""Seeded ways to spoil a file, and to save a table otherwise with the same meaning."""

import csv
import io
import re
import zipfile

import openpyxl

SCRAPS = [
    *(bytes([byte]) for byte in b",;\t\n\r\"'.-+%()[]{}:&*!?|>#<= 09e\x00\xff"),
    *(
        text.encode()
        for text in ("", "nan", "1e999", "DN ", "Totale", "²", "٣", "\u2028", "9" * 400, "---\n")
    ),
]
NO_NUMBERS = [
    "abc",
    "inf",
    "#REF!",
    "#DIV/0!",
    "1,2,3",
    "1..2",
    "12 3",
    "3-4",
    "5 kg",
    "1e999",
    "=B2",
    "<5",
    "½",
]
EXTREMES = ["", "-", "0", "-1", "1e-300", "1e300", "-1e300", "1e15", "0.0001", "x" * 300, "a\nb"]
NUMBER = re.compile(r"-?\d+(\.\d+)?")
_OTHER_UNITS = {
    "m": ("cm", 100),
    "mm": ("cm", 0.1),
    "l/s": ("m³/h", 3.6),
    "m³/s": ("l/s", 1000),
    "kW": ("W", 1000),
}


def damaged(content, rng):
    """A few bytes added, lost or changed."""
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(content) + 1)
        content = content[:at] + rng.choice(SCRAPS) + content[at + rng.choice((0, 0, 1, 1, 3, 20)) :]
    return content


def corrupted(content, rng):
    """A binary file cut short, or with bytes overwritten: most often in its header."""
    if rng.random() < 0.1:
        return content[: rng.randrange(len(content))]
    changed = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(min(len(content), rng.choice((100, len(content), len(content)))))
        changed[at] = rng.choice((0, 255, rng.randrange(256)))
    return bytes(changed)


def damaged_part(content, rng):
    """A sound archive in which one part is damaged, or holds another number, or is missing."""
    source, result = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    parts = {name: source.read(name) for name in source.namelist()}
    main = [name for name in parts if re.search(r"(sheet1|sharedStrings|content|document)\.xml$", name)]
    victim = rng.choice(rng.choice((main, main, list(parts))))
    spoil = rng.choice((damaged, with_other_number, with_other_number, None))
    with zipfile.ZipFile(result, "w") as archive:
        for name, part in parts.items():
            if name != victim:
                archive.writestr(name, part)
            elif spoil:
                archive.writestr(name, spoil(part, rng))
    return result.getvalue()


def with_other_number(content, rng):
    """In XML, JSON or YAML, where the syntax stays sound."""
    numbers = list(re.finditer(rb'(?<=[">:\[ ])-?\d+(\.\d+)?', content))
    if not numbers:
        return content
    found = rng.choice(numbers)
    other = rng.choice((b"0", b"-1", b"99999", b"1e999", b"NaN", b"null", b"[]", b"0.5", b"", b"9" * 400))
    return content[: found.start()] + other + content[found.end() :]


def rows_of(content):
    """The cells of a sample, which is UTF-8 with commas."""
    return list(csv.reader(io.StringIO(content.decode())))


def as_text(rows, separator=",", encoding="utf-8", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([float(cell) if NUMBER.fullmatch(cell) else cell for cell in row])
    book.create_sheet("Note").append(["Data", "Stazione di prova"])
    book.save(content)
    return content.getvalue()


def edited(content, rng):
    """A table with extreme cells, and with rows or a column lost, repeated or out of order."""
    header, *rows = rows_of(content)
    for _ in range(rng.randint(1, 2)):
        row, column, cell = rng.randrange(len(rows)), rng.randrange(len(header)), rng.choice(EXTREMES)
        match rng.choice(("cell", "cell", "cell", "column", "no column", "twice", "few", "order")):
            case "cell":
                rows[row][column] = cell
            case "column":
                rows = [[*cells[:column], cell, *cells[column + 1 :]] for cells in rows]
            case "no column":
                header, *rows = [[*cells[:column], "", *cells[column + 1 :]] for cells in (header, *rows)]
            case "twice":
                rows.insert(row, list(rows[row]))
            case "few":
                return as_text([header, *rows[: rng.randrange(3)]])
            case "order":
                rng.shuffle(rows)
    return as_text([header, *rows])


def with_no_number(content, rng):
    """A table in which one number has become something else."""
    rows = rows_of(content)
    numbers = [(row, at) for row in rows for at, cell in enumerate(row) if NUMBER.fullmatch(cell)]
    row, at = rng.choice(numbers)
    row[at] = rng.choice(NO_NUMBERS)
    return as_text(rows)


def _in_another_unit(column, rng):
    title, *cells = column
    found = re.fullmatch(r"(.*) \((.*)\)", title)
    if not found or found[2] not in _OTHER_UNITS or not all(map(NUMBER.fullmatch, filter(None, cells))):
        return column
    unit, factor = _OTHER_UNITS[found[2]]
    title = rng.choice(("{} ({})", "{} [{}]", "{} in {}", "{}\n({})")).format(found[1], unit)
    return [title, *(cell and f"{float(cell) * factor:.12g}" for cell in cells)]


def restyled(content, rng):
    """The same table with other units, order, frame, decimal mark, separator, encoding or format."""
    columns = [list(column) for column in zip(*rows_of(content), strict=True)]
    columns = [_in_another_unit(column, rng) if rng.random() < 0.3 else column for column in columns]
    if rng.random() < 0.5:
        rng.shuffle(columns)
    header, *rows = (list(row) for row in zip(*columns, strict=True))
    header = [rng.choice((str, str.upper, " {} ".format))(title) for title in header]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(len(rows)), [""] * len(header))
    above = rng.choice(([], [], [["Comune di Prova"], []]))
    below = rng.choice(([], [], [["Totale"]], [[], ["Nota: rilievo del 2021"]]))
    rows = [*above, header, *rows, *below]
    if rng.random() < 0.2:
        return as_workbook(rows)
    separator = rng.choice(",;\t")
    if separator == ";":
        rows = [[cell.replace(".", ",") if NUMBER.fullmatch(cell) else cell for cell in row] for row in rows]
    encoding = rng.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    quoting = rng.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    return as_text(rows, separator, encoding, rng.choice(("\n", "\r\n")), quoting)
