import pytest

from hydrocalc import InputError
from hydrocalc.io.yaml_files import read_yaml


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "p.yaml").write_bytes(text.encode(encoding))
        return read_yaml(tmp_path / "p.yaml", **options)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(read, encoding):
    assert read("title: Più acqua – 5 €\r\nflow:\t0.3\r\n", encoding) == {
        "title": "Più acqua – 5 €",
        "flow": 0.3,
    }


@pytest.mark.parametrize(
    "text", ["no", "on", "001", "0x1F", "12:30", "2026-12-20", "5,7", "1_000", ".nan", "1e999"]
)
def test_text_is_not_retyped(read, text):
    assert read(f"key: {text}") == {"key": text}


def test_plain_values_get_their_type(read):
    assert read("a: [1, 1e-4, -0.5, true, null, '2']\n3: x") == {
        "a": [1, 1e-4, -0.5, True, None, "2"],
        "3": "x",
    }
    assert read("code: 1.10\nflag: true", as_text=True) == {"code": "1.10", "flag": "true"}
    assert read("# nothing yet") == {}


def test_anchors_and_merges(read):
    assert read("a: &base {x: 1, y: 2}\nb: {y: 3, <<: *base}")["b"] == {"x": 1, "y": 3}


ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(40))
REFUSALS = {
    "line 3: 'a' is given twice": "a: 1\nb: 2\na: 3",
    "line 2: indented with a tab": "a:\n\tb: 1",
    "line 1: is '5,7' one number or two": "a: {value: 5,7}",
    "is '0,5' one number or two": "a: [0,5, 1,5]",
    "line 1: not valid YAML": "title: Lotto 1: condotta",
    "expected lines of 'key: value'": "flow = 3",
    "second document": "a: 1\n---\na: 2",
    "tag .* is not supported": "a: !!set {x}",
    "no earlier anchor": "a: &loop [*loop]",
    "limit of 100000 values": ALIAS_BOMB,
    "limit of 30 levels": "a: " + "[" * 40 + "]" * 40,
    "limit of 1 MB": "a: " + "x" * 1_000_000,
    "not text": "a: \x01",
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals(read, message):
    with pytest.raises(InputError, match=f"p.yaml.*{message}"):
        read(REFUSALS[message])


def test_a_mixed_encoding_is_refused(read):
    with pytest.raises(InputError, match="save it as UTF-8"):
        read("a: città\nb: " + "più".encode().decode("cp1252"), "cp1252")


def test_no_break_spaces_are_spaces(read):
    assert read("flow:\u00a00.3") == {"flow": 0.3}


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_yaml(tmp_path / "absent.yaml")
    with pytest.raises(InputError, match="found a folder"):
        read_yaml(tmp_path)
