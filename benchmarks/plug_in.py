"""The drift of `rsc.push_model`, over the built-in displacement-matched method's and over the dynamic run's.

Each structure is typed into OpenSees as a user would, on the built-in route's mesh. Only --dynamic runs the latter.
"""

import sys
from itertools import product

import numpy as np

import fem
import response_seismic_coeff as rsc
import sdof
from fem.opensees import load_opensees

ops = load_opensees()
SOFT, FIRM = fem.RambergOsgood(1.886, 1.915, 1.904e-3), fem.RambergOsgood(3.025, 2.597, 6.06e-4)
SITE = fem.Site(
    (fem.Layer(6.0, 125.0, 1.8, 0.49, 0.05, SOFT), fem.Layer(4.0, 300.0, 2.0, 0.47, 0.05, FIRM)),
    fem.Bedrock(500.0, 2.1),
)


def frame_of(storeys_above, wall_depth):
    wall = fem.ConcreteSection(depth=wall_depth, yield_moment=700 * wall_depth**2)
    slab = fem.ConcreteSection(depth=0.8, yield_moment=600.0)
    storeys = [fem.Storey(4.0, wall, slab, 10.0)] * (1 + storeys_above)
    return fem.grid_frame([6.0], storeys, base_depth=4.0, base_slab=slab)


def builder(mesh):
    def build(plugin):
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        for node in mesh.soil_nodes.tolist():
            ops.node(node + 1, *mesh.nodes[node].tolist())
        for nodes, fixed in ((mesh.base_nodes, (1, 1)), (mesh.side_nodes, (1, 0))):
            for node in nodes.tolist():
                ops.fix(node + 1, *fixed)
        quads = list(enumerate(zip((mesh.quads + 1).tolist(), mesh.quad_layers.tolist(), strict=True), 1))
        for tag, layer in enumerate(SITE.layers, 1):
            ops.nDMaterial("ElasticIsotropic", tag, 8 / 3 * layer.shear_modulus, 1 / 3)
        for tag, (corners, layer) in quads:
            weight = SITE.layers[layer].density * sdof.GRAVITY
            ops.element("SSPquad", tag, *corners, layer + 1, "PlaneStrain", 1.0, 0.0, -weight)
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for node in mesh.frame_nodes.tolist():
            ops.node(node + 100_001, *mesh.nodes[node].tolist())
            if node in mesh.soil_nodes:
                ops.equalDOF(node + 1, node + 100_001, 1, 2)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for line, nodes in zip(mesh.frame.members, mesh.member_nodes, strict=True):
            member = plugin.member(np.add(nodes, 100_001), line.section, load=line.load, name=line.name)
            along, across = np.multiply(line.direction[::-1], -member.line_mass * sdof.GRAVITY).tolist()
            ops.eleLoad("-ele", *member.elements, "-type", "-beamUniform", across, along)
        plugin.run_static(1)
        ops.loadConst("-time", 0.0)
        materials = [plugin.soil(layer) for layer in SITE.layers]
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        for tag, (corners, layer) in quads:
            ops.remove("ele", tag)
            ops.element("SSPquad", tag, *corners, materials[layer], "PlaneStrain", 1.0)
        plugin.start_soil_at_rest()

    return build


def main():
    print("storeys above, wall m, scale: push_model mm, over built-in, over dynamic; built-in over dynamic")
    for above, wall, scale in product((0, 1, 2), (0.5, 0.9), (0.3, 0.8)):
        motion = sdof.synthesize("II", ground="I", duration=15.0).scaled(scale)
        case = rsc.Case(SITE, frame_of(above, wall), motion, model=fem.ModelOptions(initial_state="gravity"))
        pushed = rsc.push_model(builder(case.build_mesh()), fem.site_response(SITE, motion)).drift
        built_in = rsc.run_method(case, "displacement-matched").drift
        dynamic = rsc.run_method(case, "dynamic").drift if "--dynamic" in sys.argv else np.nan
        ratios = f"{pushed / built_in:.2f}, {pushed / dynamic:.2f}; {built_in / dynamic:.2f}"
        print(f"{above}, {wall}, {scale}: {1000 * pushed:.1f}, {ratios}", flush=True)


if __name__ == "__main__":
    main()
