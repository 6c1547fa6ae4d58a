"""A section's moment-curvature and N-M curves."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from response_seismic_coeff.report.figures.canvas import colour, new_figure, picture, shortened
from response_seismic_coeff.report.section_curves import CORNERS, SIGNS, zones_of

_MARKERS = dict(zip(CORNERS, "os^", strict=True))


@picture
def section_curves(document: dict[str, Any]) -> tuple[str, str, Figure]:
    figure = new_figure(3.4)
    bending, interaction = figure.subplots(1, 2)
    for index, (zone, curves) in enumerate(zones_of(document)):
        shade, prefix = colour(zone, index), f"{zone}: " if document["span"] else ""
        for name, sign in SIGNS.items():
            branch = curves[name]
            corners = {corner: sign * np.array(branch[corner]) for corner in CORNERS if branch[corner]}
            bending.plot(*np.transpose([(0, 0), *corners.values()]), color=shade)
            for corner, point in corners.items():
                label = corner if sign > 0 and not index else None
                bending.plot(*point, _MARKERS[corner], color=shade, markersize=4, label=label)
            for limit, style in (("ultimate", "-"), ("yield", "--")):
                moments, axials = (np.array(branch["interaction"][key]) for key in (limit, "axial"))
                # Unequal bars leave a range of axial force with no strength in one sign.
                drawn = np.convolve(moments, np.ones(3), "same") > 0 if moments.size else moments > 0
                label = prefix + limit if sign > 0 else None
                interaction.plot(sign * moments[drawn], axials[drawn], style, color=shade, label=label)
    face = document["positive"]["face"] or (document["span"] or document)["positive"]["face"]
    moment = "Moment (kN m)" + (f"; positive stretches the {face}" if face else "")
    bending.set(title=f"At an axial force of {document['axial']:g} kN", xlabel="Curvature (1/m)", ylabel=moment)
    interaction.axhline(document["axial"], color="grey", linewidth=0.7)
    interaction.set(title="Under any axial force", xlabel=moment, ylabel="Axial force (kN); tension is positive")
    interaction.invert_yaxis()
    bending.legend()
    interaction.legend(loc="center")
    figure.suptitle(f"{shortened(document['name'])}, {document['size']} m: one member")
    return "section", "Moment against curvature and against axial force", figure
