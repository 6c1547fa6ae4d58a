"""The margins that a static method left in doubt, and what the dynamic run made of them."""

from collections.abc import Iterator

from response_seismic_coeff.checks import CheckResult
from response_seismic_coeff.checks.items import Doubt
from response_seismic_coeff.checks.listed import kind_of
from response_seismic_coeff.report.check_tables import place_name, status_cell
from response_seismic_coeff.report.text_table import Cell, Row, TextTable, number
from response_seismic_coeff.report.words import Words


def confirmation_lines(outcome: CheckResult, _: Words) -> Iterator[str]:
    if outcome.static_runs:
        yield _(
            "The static method's pass was in doubt, so these runs were made dynamically and judged by that: {names}",
            names=_.listed(_.message(run.label) for run in outcome.static_runs),
        )
    if outcome.passed and outcome.unconfirmed:
        yield _(
            "No dynamic run confirms the margins of: {kinds}",
            kinds=_.listed(dict.fromkeys(_(kind_of(doubt.static).label) for doubt in outcome.unconfirmed)),
        )
    for cause in outcome.beyond_evidence:
        yield _("The static method's error has not been measured on such a case: {cause}", cause=_.message(cause))


def doubts_table(outcome: CheckResult, _: Words) -> TextTable:
    """For each run and kind of check, the closest place, and any other that the dynamic run made the worst."""
    groups: dict[tuple[str, str], list[Doubt]] = {}
    for doubt in outcome.doubts:
        groups.setdefault((doubt.static.run, doubt.static.kind), []).append(doubt)
    rows: list[Row] = []
    for same in groups.values():
        worst = max(same, key=lambda doubt: (doubt.dynamic and doubt.dynamic.ratio) or 0.0)
        for doubt in same[:1] if worst is same[0] else (same[0], worst):
            check, dynamic = doubt.static, doubt.dynamic
            rows.append(
                [
                    _(kind_of(check).label),
                    place_name(check.member, check.place, _),
                    _.message(check.run),
                    number(check.ratio, 2),
                    number(doubt.allowance, 2),
                    number(dynamic.ratio if dynamic else None, 2),
                    status_cell(dynamic, _) if dynamic else Cell(_("unconfirmed"), "not-checked"),
                ]
            )
    header = [_("Check"), _("Place"), _("Run"), _("Static ratio"), _("Allowance"), _("Dynamic ratio"), _("Result")]
    note = _("A margin is in doubt where the static ratio times the allowance for that method's error is over 1.")
    return TextTable(_("Margins in doubt"), header, rows, 3, note)
