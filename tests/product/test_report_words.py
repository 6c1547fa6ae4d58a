import re
from string import Formatter

from response_seismic_coeff.report import check_tables
from response_seismic_coeff.report.table import Table
from response_seismic_coeff.report.words import catalogue


def fields(text):
    return sorted((name, form) for _, name, form, _ in Formatter().parse(text) if name is not None)


def test_every_text_has_its_japanese_with_the_same_fields(root):
    used = {*check_tables._STATUSES.values(), *check_tables._VERDICTS.values()}
    used |= {label for label, _, _ in check_tables._KINDS.values()}
    for path in (root / "response_seismic_coeff" / "report").rglob("*"):
        if path.suffix in (".py", ".html"):
            used.update(re.findall(r'\b_\(\s*"([^"]+)"', path.read_text(encoding="utf-8")))
    japanese = catalogue()["text"]
    assert used - set(japanese) == set()
    for english, text in japanese.items():
        assert fields(english) == fields(text)


def test_a_wide_table_is_split_without_losing_a_column():
    table = Table("", ["", "a" * 10, "b" * 10, "c" * 10], [["drift", "1", "2", "3"]], note="below")
    assert table.split(80) == [table]
    assert [(part.rows, part.note) for part in table.split(40)] == [
        ([["drift", "1", "2"]], ""),
        ([["drift", "3"]], "below"),
    ]
