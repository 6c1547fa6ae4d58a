"""Draws boring.png and liquefaction.png beside this file."""

from pathlib import Path

import response_seismic_coeff as rsc
from response_seismic_coeff.report.figures.boring import liquefaction_figure, log_figure
from response_seismic_coeff.report.files import write_pictures
from response_seismic_coeff.report.words import Words

HERE = Path(__file__).resolve().parent
case = rsc.load_case(HERE.parents[1] / "examples" / "logged_site.toml")
survey, words = case.survey, Words()
write_pictures(
    HERE,
    [
        log_figure(survey.log, survey.bedrock_depth, words),
        liquefaction_figure(survey, case.site.water_table, case.conditions.liquefaction, words),
    ],
)
