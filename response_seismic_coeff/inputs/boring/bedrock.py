"""Where the seismic bedrock begins: at the top of the firm ground that runs unbroken to the log's end."""

from collections.abc import Sequence

from fem.notices import Notice
from response_seismic_coeff.codes.liquefaction import MAX_DEPTH
from response_seismic_coeff.inputs.boring.strata import Draft
from response_seismic_coeff.inputs.survey.log import BoringLog
from response_seismic_coeff.inputs.survey.usual_values import BEDROCK_VS, firm_n_value

# One refusal may be a cobble.
_LEAST_TESTS = 2
# A stratum no thicker than this, in m, may fall between two tests without breaking the run.
_UNTESTED_SEAM = 1.0


def shown_bedrock(log: BoringLog, drafts: Sequence[Draft]) -> float | None:
    """That of the strata, unless the tests go on below them into ground that is not firm."""
    return None if soft_below_layers(log) else bedrock_depth(drafts)


def soft_below_layers(log: BoringLog) -> list[float]:
    """The depths of those tests."""
    return [test.depth for test in log.tests_below_layers if test.n_value < firm_n_value(None)]


def below_layers_notes(log: BoringLog, bedrock_given: bool = False) -> list[Notice]:
    """A given bedrock answers for soft tests that lie too deep to liquefy."""
    if not (tests := log.tests_below_layers):
        return []
    note = Notice("unusual-tests-below", log=log.name, top=tests[0].depth, bottom=tests[-1].depth, end=log.depth)
    soft = [depth for depth in soft_below_layers(log) if depth < MAX_DEPTH or not bedrock_given]
    return [Notice("soft-below-layers", cause=note) if soft else note]


def loose_below(drafts: Sequence[Draft], depth: float) -> list[Draft]:
    """The strata under a depth that could liquefy by their own N, whatever their Vs."""

    def is_loose(draft: Draft) -> bool:
        n_values = [n_value for _, n_value in draft.tests]
        if not n_values and not draft.has_assumed_n:
            n_values = [draft.keys["n_value"]] if "n_value" in draft.keys else []
        may_liquefy = draft.soil != "clay" or not draft.keys.keys().isdisjoint(("fines", "plasticity_index"))
        return may_liquefy and any(n_value < firm_n_value(None) for n_value in n_values)

    return [draft for draft in drafts if depth - 0.005 < draft.top < MAX_DEPTH and is_loose(draft)]


def bedrock_depth(drafts: Sequence[Draft]) -> float | None:
    """None where the log ends before it shows any."""
    depth, evidence = None, 0
    for draft in reversed(drafts):
        if "vs" in draft.keys:
            if draft.keys["vs"] < BEDROCK_VS:
                break
            depth, evidence = draft.top, _LEAST_TESTS
        elif draft.has_assumed_n or "n_value" not in draft.keys:
            if draft.soil != "rock" and draft.bottom - draft.top > _UNTESTED_SEAM:
                break
            if draft.soil == "rock" and draft.keys.get("n_value", 0) >= firm_n_value("rock"):
                depth = draft.top
        else:
            tests = draft.tests or [[draft.bottom, draft.keys["n_value"]]] * _LEAST_TESTS
            soft = [index for index, (_, n_value) in enumerate(tests) if n_value < firm_n_value(draft.soil)]
            firm = tests[soft[-1] + 1 :] if soft else tests
            evidence += len(firm) * (_LEAST_TESTS if draft.soil == "rock" else 1)
            if firm:
                depth = round((tests[soft[-1]][0] + firm[0][0]) / 2, 2) if soft else draft.top
            if soft:
                break
    return depth if evidence >= _LEAST_TESTS else None
