"""An OpenSeesPy model that uses the plug-in, run by the displacement-matched method and checked.

A box 6 m wide and 4 m deep carries a storey above ground, in silt over sand. The box has the plug-in's members, and
the storey's columns are the script's own fibre elements. Units: kN, m, s, t.
"""

from itertools import pairwise

import fem
import response_seismic_coeff as rsc
import sdof
from fem.opensees import load_opensees

ops = load_opensees()  # The same module as `import openseespy.opensees as ops`.

SILT = fem.Layer(6.0, 125.0, 1.8, 0.49, 0.05, fem.RambergOsgood(1.886, 1.915, 1.904e-3), "silt")
SAND = fem.Layer(6.0, 300.0, 2.0, 0.47, 0.05, fem.RambergOsgood(3.025, 2.597, 6.06e-4), "sand")
SITE = fem.Site((SILT, SAND), fem.Bedrock(500.0, 2.1))
BARS = fem.Reinforcement(bars="D19@200", cover=0.07, grade="SD345", stirrups="D16@150x300")
WALL = fem.ConcreteSection(depth=0.5, reinforcement=BARS)
SLAB = fem.ConcreteSection(depth=0.7, reinforcement=BARS)
FLOOR_LOAD = 10.0

# Elements are 1 m at the structure, and grow away from it.
BESIDE = [1, 3, 7, 13, 22, 36]
COLUMNS = [float(x) for x in (*(-x for x in reversed(BESIDE)), *range(7), *(6 + x for x in BESIDE))]
ROWS = [float(y) for y in (-12, -10, -8, *range(-6, 1))]


def build_soil_nodes():
    """Returns the nodes by place, and the cells as (corner nodes, layer)."""
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    nodes, cells = {}, []
    for x in COLUMNS:
        for y in ROWS:
            if not (0 < x < 6 and y > -4):
                nodes[x, y] = len(nodes) + 1
                ops.node(nodes[x, y], x, y)
                if y == ROWS[0]:
                    ops.fix(nodes[x, y], 1, 1)
    for left, right in pairwise(COLUMNS):
        for low, high in pairwise(ROWS):
            if not (0 <= left < 6 and low >= -4):
                corners = [nodes[left, low], nodes[right, low], nodes[right, high], nodes[left, high]]
                cells.append((corners, SITE.layer_at(-(low + high) / 2)))
    return nodes, cells


def build_frame(plugin, soil_nodes):
    """Returns the nodes by place, and the members by name."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    nodes = {}

    def node(x, y):
        if (x, y) not in nodes:
            nodes[x, y] = 1001 + len(nodes)
            ops.node(nodes[x, y], x, y)
            if (x, y) in soil_nodes:
                ops.equalDOF(soil_nodes[x, y], nodes[x, y], 1, 2)
        return nodes[x, y]

    members = {}
    for name, y, load in (("base slab", -4.0, 0.0), ("floor", 0.0, FLOOR_LOAD), ("roof", 4.0, FLOOR_LOAD)):
        line = [node(x, y) for x in COLUMNS if 0 <= x <= 6]
        members[name] = plugin.member(line, SLAB, model="fibre", load=load, name=name)
    define_column_section()
    for side, x, tag in (("left", 0.0, 2001), ("right", 6.0, 2002)):
        wall, column = f"{side} wall", f"{side} column"
        members[wall] = plugin.member([node(x, y) for y in ROWS if y >= -4], WALL, model="fibre", name=wall)
        ops.element("forceBeamColumn", tag, node(x, 0.0), node(x, 4.0), 1, 1, "-mass", 2.5 * 0.5)
        members[column] = plugin.watch([tag], WALL, name=column)
    return nodes, members


def define_column_section():
    """WALL in OpenSees's own terms: 0.5 m of concrete, with D19 bars at 200 mm on each face."""
    ops.uniaxialMaterial("Concrete01", 1, -17.5e3, -0.002, -17.5e3, -0.0035)
    ops.uniaxialMaterial("Steel01", 2, 345e3, 2e8, 0.002)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 16, 1, -0.25, -0.5, 0.25, 0.5)
    for y in (-0.18, 0.18):
        ops.fiber(y, 0.0, 286.5e-6 / 0.2, 2)
    ops.geomTransf("Linear", 1)
    ops.beamIntegration("Lobatto", 1, 1, 5)


def settle(plugin, cells, members, sides):
    """Self-weight on elastic soil at K0 = 0.5, between smooth sides."""
    for node in sides:
        ops.fix(node, 1, 0)
    for tag, layer in enumerate(SITE.layers, 1):
        ops.nDMaterial("ElasticIsotropic", tag, 8 / 3 * layer.shear_modulus, 1 / 3)
    for tag, (corners, layer) in enumerate(cells, 1):
        material, weight = SITE.layers.index(layer) + 1, layer.density * sdof.GRAVITY
        ops.element("SSPquad", tag, *corners, material, "PlaneStrain", 1.0, 0.0, -weight)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for member in members.values():
        weight = member.line_mass * sdof.GRAVITY
        across, along = (-weight, 0.0) if member.section is SLAB else (0.0, -weight)
        ops.eleLoad("-ele", *member.elements, "-type", "-beamUniform", across, along)
    plugin.run_static(1)
    ops.loadConst("-time", 0.0)


def build(plugin):
    """`rsc.push_model` calls this before each run."""
    soil_nodes, cells = build_soil_nodes()
    _, members = build_frame(plugin, soil_nodes)
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    sides = [soil_nodes[x, y] for x in (COLUMNS[0], COLUMNS[-1]) for y in ROWS[1:]]
    settle(plugin, cells, members, sides)

    # Ramberg-Osgood soil takes the elastic soil's place. `push_model` frees the sides.
    materials = {layer: plugin.soil(layer) for layer in SITE.layers}
    for tag, (corners, layer) in enumerate(cells, 1):
        ops.remove("ele", tag)
        ops.element("SSPquad", tag, *corners, materials[layer], "PlaneStrain", 1.0)
    plugin.start_soil_at_rest()


def main():
    motion = sdof.synthesize("II", ground="I", duration=15.0).scaled(0.4)
    result = rsc.push_model(build, fem.site_response(SITE, motion))
    outcome = rsc.check_members(result)
    print(f"verdict: {outcome.verdict}", *result.warnings, sep="\n")
    for kind in ("flexure", "shear"):
        check = outcome.governing[kind]
        print(f"{kind} at {check.place}: {check.demand:.3g} against {check.limit:.3g}")
    print(f"drift: {1000 * result.drift:.1f} mm")


if __name__ == "__main__":
    main()
