"""Where the seismic bedrock begins: at the top of the firm ground that runs unbroken to the log's end."""

from collections.abc import Sequence

from response_seismic_coeff.inputs.boring.strata import Draft
from response_seismic_coeff.inputs.survey.usual_values import BEDROCK_VS, firm_n_value

# One refusal may be a cobble.
_LEAST_TESTS = 2
# A stratum no thicker than this, in m, may fall between two tests without breaking the run.
_UNTESTED_SEAM = 1.0


def bedrock_depth(drafts: Sequence[Draft]) -> float | None:
    """None where the log ends before it shows any."""
    depth, evidence = None, 0
    for draft in reversed(drafts):
        borrowed = any(assumption.quantity == "n_value" for assumption in draft.assumed)
        if "vs" in draft.keys:
            if draft.keys["vs"] < BEDROCK_VS:
                break
            depth, evidence = draft.top, _LEAST_TESTS
        elif borrowed or "n_value" not in draft.keys:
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
