"""What is said of a stratum, held against its N and Vs before it exempts the stratum from liquefaction.

The code exempts rock and old soil, and gives no test of either. These thresholds are our own.
"""

from dataclasses import dataclass

from fem.notices import Notice
from response_seismic_coeff.codes.rule import Rule
from response_seismic_coeff.inputs.survey.soil_names import is_weathered
from response_seismic_coeff.inputs.survey.strata import Stratum, Survey
from response_seismic_coeff.inputs.survey.usual_values import NO_CODE, firm_n_value, vs_from_n

# Sand is usually called loose under the first N, and dense from the second.
_LOOSE_N, _DENSE_N = 10.0, 30.0
IMPROVED_VS = 250.0
CLAIMS = Rule(
    "exemption-evidence",
    "The least N of rock, old soil and bedrock, and Vs of improved ground",
    "N ≥ 30, N ≥ 10, N ≥ 50, Vs ≥ 250",
    NO_CODE,
    "ours",
)


@dataclass(frozen=True)
class Claim:
    """It holds from `least_n` up. `doubt` says why soil that is looser is judged all the same."""

    least_n: float
    doubt: Notice

    def holds(self, stratum: Stratum, n_value: float | None) -> bool:
        """With no N, by the Vs of a sand at `least_n`."""
        return stratum.layer.vs >= vs_from_n(self.least_n, "sand") if n_value is None else n_value >= self.least_n


def claim_of_age(stratum: Stratum, in_bedrock: bool) -> Claim | None:
    """That it is no young, loose deposit. Rock that weathered in place is old soil, and fill never is."""
    if (not stratum.alluvial and stratum.soil != "fill") or (stratum.soil == "rock" and is_weathered(stratum.name)):
        return Claim(_LOOSE_N, Notice("too-loose-for-old-soil", least=_LOOSE_N))
    if stratum.soil == "rock":
        return Claim(_DENSE_N, Notice("too-loose-for-rock", least=_DENSE_N))
    if in_bedrock:
        return Claim(firm_n_value(None), Notice("too-loose-for-bedrock", least=firm_n_value(None)))
    return None


def is_shown_improved(stratum: Stratum, survey: Survey) -> bool:
    """By its kind, or by a new Vs. Compaction works by raising N, and a new N is judged as any other."""
    if stratum.improvement not in (None, "compaction"):
        return True
    is_new = not stratum.assumes("vs") and stratum.layer.vs > survey.fastest_logged_vs(stratum)
    return stratum.improved and is_new and stratum.layer.vs >= IMPROVED_VS
