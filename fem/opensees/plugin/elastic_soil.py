"""Elastic soil in the place of the user's, on a model that is thrown away after one run."""

import numpy as np

from fem.model.model import Model
from fem.opensees.plugin.host import Host
from fem.opensees.plugin.layout import Layout
from fem.solvers.opensees.builder.soil import define_elastic_soil


def is_replaceable(layout: Layout) -> bool:
    """Elements with pore pressures or mid-side nodes would leave freedoms that nothing holds."""
    first_order = all(len(nodes) <= 4 for nodes in layout.planes.values())
    return first_order and all(layout.ops.getNDF(node)[0] == 2 for node in layout.plane_nodes)


def make_soil_elastic(host: Host, model: Model) -> None:
    """With the model's `soil_moduli`. Constant loads make up the change in nodal forces, so that nothing moves."""
    assert model.soil_moduli is not None
    ops, layout = host.ops, Layout(host.ops)

    def unbalance() -> list[list[float]]:
        ops.reactions()
        return [ops.nodeReaction(node) for node in layout.plane_nodes]

    before, materials = unbalance(), dict[tuple[float, float], int]()
    with host.defining("elastic soil"):
        ops.remove("recorders")  # They would point to elements that are gone.
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        soils = zip(layout.planes.items(), model.soil_moduli.tolist(), model.mesh.quad_layers, strict=True)
        for (tag, nodes), modulus, layer in soils:
            poisson = float(model.site.layers[layer].poisson)
            if (material := materials.get((modulus, poisson))) is None:
                material = materials[modulus, poisson] = host.new_tag()
                define_elastic_soil(ops, material, modulus, poisson)
            ops.remove("ele", tag)
            if len(nodes) == 4:
                ops.element("SSPquad", tag, *nodes, material, "PlaneStrain", 1.0)
            else:
                ops.element("tri31", tag, *nodes, 1.0, "PlaneStrain", material)
    changes = np.subtract(unbalance(), before).tolist()
    host.add_pattern("Constant", dict(zip(layout.plane_nodes, changes, strict=True)))
