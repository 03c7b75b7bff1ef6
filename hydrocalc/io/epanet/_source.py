"""A user's .inp file as plain ASCII that the toolkit reads safely, and the way back to its names."""

import re
from pathlib import Path

from hydrocalc.errors import InputError
from hydrocalc.io._text import decode, quoted, read_bytes

_LIMIT_MB = 50
_END = re.compile(rb"\n[ \t]*\[END\]", re.IGNORECASE)
_FREE_TEXT = re.compile(rb";[^\r\n]*|\[(?:TITLE|LABELS|TAGS)\][^\[]*", re.IGNORECASE)
_FOREIGN = re.compile(rb"[^\x00\t\r\n -~]")  # a NUL stays, as the mark of lost data
_TOKEN = re.compile(r'"[^"]*"|\S+')
_ALIAS = re.compile(r"~\d+~")
_NOT_A_NUMBER = re.compile(r"[-+−]?\d[\d.]*,\d+|−[\d.]+")
# A spreadsheet's row, in which EPANET sees a name and a comment.
_CELLS = re.compile(r"\s*[^\s;]+;\s*-?[\d.,]+(;|\s*$)")
_LONGEST_LINE = 1000
_PIPE_TOKENS = 6  # the toolkit makes up the sizes that are missing
_MOST_TOKENS = 40  # the toolkit drops the rest of a line without a word

# The toolkit would read or write the files that these options name.
_FILE_OPTIONS = ("HYDR", "MAP")
_TWO_WORD_OPTIONS = ("DEMAND", "SPEC", "EMIT", "MINI", "REQ")
# These hold nothing hydraulic. The title is read here.
_SKIPPED = {"", "[TITLE]", "[REPORT]", "[LABELS]", "[BACKDROP]", "[TAGS]"}


def read_source(path: Path) -> "Source":
    """What follows [END] is not read, so it need not be text. Comments and labels may be in any encoding."""
    content = read_bytes(path, _LIMIT_MB)
    if end := _END.search(content):
        content = content[: end.end()]
    try:
        text = decode(content, path.name)
    except InputError:
        text = decode(_FREE_TEXT.sub(lambda found: _FOREIGN.sub(b"", found[0]), content), path.name)
    return Source(text, path.name)


def _loses_values(section: str, tokens: list[str], line: str) -> bool:
    """EPANET passes over an option that is short of words, such as `Demand Multiplier=2`."""
    if section == "[JUNCTIONS]":
        return len(tokens) == 1 and bool(_CELLS.match(line))
    if section[:8] != "[OPTIONS" or tokens[0].upper().startswith(_FILE_OPTIONS):
        return False
    words = 3 if tokens[0].upper().startswith(_TWO_WORD_OPTIONS) else 2
    return len(tokens) < words and bool(re.search(r"[=\d]", "".join(tokens)))


class Source:
    """The toolkit counts names in bytes and knows no encoding, so awkward ones go in under an alias."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self._aliases: dict[str, str] = {}
        self._lines: list[str] = []
        self._title: list[str] = []
        self.options: set[str] = set()  # the first four letters of those that the file states
        self.half_read: dict[int, str] = {}  # by number, the lines whose values EPANET drops without a word
        section = ""
        for number, line in enumerate(text.split("\n"), 1):
            content = line.partition(";")[0]
            tokens = _TOKEN.findall(content) if '"' in content else content.split()
            if tokens and tokens[0][0] == "[" and (section != "[TITLE]" or len(tokens) == 1):
                section = tokens[0].upper()
                if section == "[END]":
                    break
            elif tokens and section == "[TITLE]":
                self._title.append(" ".join(line.split()))
            elif tokens and _loses_values(section, tokens, line):
                self.half_read[number] = " ".join(line.split())
            elif section[:8] == "[OPTIONS" and len(tokens) > 1:
                self.options.add(tokens[0].upper()[:4])
                if tokens[0].upper().startswith(_FILE_OPTIONS):
                    tokens = []
            elif section == "[PIPES]" and 1 < len(tokens) < _PIPE_TOKENS:
                raise InputError(
                    f"{file}, line {number}: pipe {quoted(tokens[0])}: expected two nodes, length, diameter and roughness"
                )
            self._lines.append("" if section in _SKIPPED else self._plain(tokens, number))
        self._names = {alias: name for name, alias in self._aliases.items()}
        if not any(self._lines):
            raise InputError(f"{file}: not an EPANET input file: expected sections such as [JUNCTIONS]")

    @property
    def text(self) -> str:
        return "\n".join([*self._lines, "[END]\n"])

    @property
    def title(self) -> str:
        return self._title[0] if self._title else ""

    def restore(self, text: str) -> str:
        """A name or a message from the toolkit, with the user's names."""
        return _ALIAS.sub(lambda match: self._names.get(match[0], match[0]), text) if "~" in text else text

    def refusal(self, report: str) -> InputError:
        """The first error in the toolkit's report, with its line when the report quotes one."""
        lines = [" ".join(line.split()) for line in report.splitlines()] + [""]
        first = next((at for at, line in enumerate(lines) if re.match(r"(Input )?Error \d+", line)), 0)
        message, culprit = self.restore(lines[first].rstrip(":")), lines[first + 1]
        numbers = [number for number, line in enumerate(self._lines, 1) if culprit and line == culprit]
        if any(_NOT_A_NUMBER.fullmatch(word) for word in message.split()):
            message += "; write numbers plainly, with a decimal point"
        place = f"{self.file}, line {numbers[-1]}" if numbers else self.file
        return InputError(f"{place}: EPANET {message}")

    def _plain(self, tokens: list[str], number: int) -> str:
        line = " ".join(tokens)
        if '"' in line or "~" in line or not line.isascii():
            line = " ".join(self._alias(token.strip('"')) for token in tokens)
        if len(tokens) > _MOST_TOKENS or len(line) > _LONGEST_LINE:
            raise InputError(
                f"{self.file}, line {number}: too long for EPANET, which would cut it: split {quoted(line)}"
            )
        return line

    def _alias(self, name: str) -> str:
        if name.isascii() and name and not re.search(r'[\s"~]', name):
            return name
        return self._aliases.setdefault(name, f"~{len(self._aliases)}~")
