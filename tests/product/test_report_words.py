import ast
import re
from string import Formatter

from response_seismic_coeff.report.text_table import TextTable
from response_seismic_coeff.report.words import catalogue


def fields(text):
    return sorted((name, form) for _, name, form, _ in Formatter().parse(text) if name is not None)


def texts_in_use(root):
    for path in (root / "response_seismic_coeff").rglob("*.html"):
        yield from re.findall(r'\b_\("([^"]+)"', path.read_text(encoding="utf-8"))
    for path in (root / "response_seismic_coeff").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            marked = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "later")
            if marked and node.args and isinstance(node.args[0], ast.Constant):
                yield node.args[0].value


def test_every_text_has_its_japanese_with_the_same_fields(root):
    assert set(texts_in_use(root)) - set(catalogue()) == set()
    for english, text in catalogue().items():
        assert fields(english) == fields(text)


def test_a_wide_table_is_split_without_losing_a_column():
    table = TextTable("", ["", "a" * 10, "b" * 10, "c" * 10], [["drift", "1", "2", "3"]], note="below")
    assert table.split(80) == [table]
    assert [(part.rows, part.note) for part in table.split(40)] == [
        ([["drift", "1", "2"]], ""),
        ([["drift", "3"]], "below"),
    ]
