"""A log's layers as the `[site]` of a case file, for the user to edit."""

import json

from response_seismic_coeff.inputs.boring.bedrock import below_layers_notes, loose_below, shown_bedrock
from response_seismic_coeff.inputs.boring.strata import Draft, draft_strata, logged_vs
from response_seismic_coeff.inputs.survey.log import BoringLog
from response_seismic_coeff.inputs.survey.usual_values import BEDROCK_DENSITY, BEDROCK_VS


def site_text(log: BoringLog) -> str:
    """Only what the log tells is written, so that all else is still marked as assumed in the report.

    What it lacks is left blank or out, so that the text is refused until the user has given it.
    """
    bedrock = shown_bedrock(log, draft_strata(log))
    end = bedrock or log.depth
    # Typed layers end at the bedrock, so they go on through any loose soil under it.
    end = max([end, *(draft.bottom for draft in loose_below(draft_strata(log, cuts=[end]), end))])
    doubts = (*log.notes, *log.water_notes, *below_layers_notes(log))
    lines = [
        f"# From the boring log {_quoted(log.name)}. A layer's vs, density, poisson, damping and curves are assumed",
        "# unless you give them. Give the fines (per cent) of each sand under the water table.",
        *(f"# {_quoted(doubt)[1:-1]}" for doubt in doubts),
        "",
        "[site]",
        "merge_layers = true",
    ]
    if log.water_table is None:
        lines.append('water_table =   # the log has none: give its depth, or "none" for dry ground')
    else:
        lines.append(f"water_table = {log.water_table:g}   # the shallowest reading")
    if bedrock is None:
        lines.append(
            "base =   # the log does not reach bedrock: add the layers down to it, and give its vs and density"
        )
    else:
        vs = logged_vs(log, min(end, log.depth - 1), log.depth)
        remark = "the density is assumed" if vs else "both are assumed"
        lines.append(f"base = {{ vs = {vs or BEDROCK_VS:g}, density = {BEDROCK_DENSITY:g} }}   # {remark}")
    for draft in draft_strata(log, cuts=[end]):
        if draft.top < end - 0.005:
            lines += ["", *_layer_lines(draft)]
    return "\n".join(lines) + "\n"


def _layer_lines(draft: Draft) -> list[str]:
    keys = draft.keys
    remarks = {assumption.quantity: "   # assumed: the layer has no test" for assumption in draft.assumed}
    lines = [
        f"[[site.layers]]   # {draft.top:g} to {draft.bottom:g} m",
        f"name = {_quoted(keys['name'])}",
        f"thickness = {round(draft.bottom - draft.top, 6)}",
        f'soil = "{draft.soil}"' if draft.soil else "soil =   # the name cannot be classed",
    ]
    lines += [f"{key} = {keys[key]:g}{remarks.get(key, '')}" for key in ("vs", "n_value") if key in keys]
    if keys.keys().isdisjoint(("vs", "n_value")):
        lines.append("n_value =   # the log has no test here")
    if draft.tests:
        lines.append(f"tests = [{', '.join(f'[{depth:g}, {n_value:g}]' for depth, n_value in draft.tests)}]")
    return lines


def _quoted(text: str) -> str:
    """JSON's escapes are TOML's too, but for the one control character that JSON lets through."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
