from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fem
from fem.mesh.gmsh import read
from sdof import InputError

MESHES = Path(__file__).parent / "meshes"
SITE = fem.Site(
    (fem.Layer(6.0, 125.0, 1.8, 0.49, 0.05, name="silt"), fem.Layer(4.0, 300.0, 2.0, 0.47, 0.05, name="sand"))
)
WALL = fem.ConcreteSection(name="wall", depth=0.4, yield_moment=150.0)
PILE = fem.PipeSection(name="pile", diameter=0.5, thickness=0.009)
MEMBERS = {"wall": WALL, "shed": fem.MemberGroup(WALL, load=5.0), "pile": fem.MemberGroup(PILE, pile=True)}


def hopper(path=MESHES / "hopper_41.msh", site=SITE, members=MEMBERS, ignore=("bedrock",)):
    return fem.read_gmsh(path, site, members, ignore=ignore)


def assert_same(first, second):
    for name in ("nodes", "quads", "quad_layers"):
        assert np.array_equal(getattr(first, name), getattr(second, name))
    assert (first.frame, first.member_nodes) == (second.frame, second.member_nodes)


class Draft:
    """Soil on a grid of 2 m, 8 m wide and 10 m deep, under a portal, as rows of an MSH 2.2 file to spoil."""

    def __init__(self):
        self.points, self.cells = [], []
        for x in range(0, 8, 2):
            for y in range(-10, 0, 2):
                self.add(1 if y >= -6 else 2, (x, y), (x + 2, y), (x + 2, y + 2), (x, y + 2))
        self.line((2, 0), (2, 1.5), (2, 3), (6, 3), (6, 0), (4, 0), (2, 0))

    def node(self, point):
        if [*point, 0] not in self.points:
            self.points.append([*point, 0])
        return self.points.index([*point, 0])

    def add(self, group, *points):
        self.cells.append([group, [self.node(point) for point in points]])

    def line(self, *points, group=3):
        for index in range(len(points) - 1):
            self.add(group, *points[index : index + 2])

    def move(self, change):
        self.points = [change(*point) for point in self.points]

    def shift(self, old, new):
        self.points[self.node(old)] = [*new, 0]

    def text(self):
        kinds = {1: 15, 2: 1, 3: 2, 4: 3, 8: 16}
        return "\n".join(
            [
                "$MeshFormat\n2.2 0 8\n$EndMeshFormat",
                '$PhysicalNames\n4\n2 1 "silt"\n2 2 "sand"\n1 3 "wall"\n1 4 "wal"\n$EndPhysicalNames',
                f"$Nodes\n{len(self.points)}",
                *(f"{tag} {x} {y} {z}" for tag, (x, y, z) in enumerate(self.points, 1)),
                f"$EndNodes\n$Elements\n{len(self.cells)}",
                *(
                    f"{tag} {kinds[len(nodes)]} 2 {group} {group} {' '.join(str(node + 1) for node in nodes)}"
                    for tag, (group, nodes) in enumerate(self.cells, 1)
                ),
                "$EndElements\n",
            ]
        )

    def read(self, folder):
        (folder / "draft.msh").write_text(self.text())
        return fem.read_gmsh(folder / "draft.msh", SITE, {"wall": WALL})


def test_gmshs_own_file_gives_the_drawn_geometry():
    mesh = hopper()
    assert [(member.name, member.start, member.end) for member in mesh.frame.members] == [
        ("pile-1", (1, -8), (1, -3)),
        ("pile-2", (5, -8), (5, -3)),
        ("shed-1", (0, 0), (0, 3)),
        ("shed-2", (6, 0), (6, 3)),
        ("shed-3", (0, 3), (3, 4)),
        ("shed-4", (3, 4), (6, 3)),
        ("wall-1", (1, -3), (5, -3)),
        ("wall-2", (1, -3), (0, 0)),
        ("wall-3", (5, -3), (6, 0)),
        ("wall-4", (0, 0), (6, 0)),
    ]
    assert [(member.pile, member.load) for member in mesh.frame.members[1:3]] == [(True, 0), (False, 5)]
    sand = 15 * (5 + 4.1) / 2 + 4 * (4.1 + 3.9) / 2 + 15 * (3.9 + 3) / 2
    areas = np.bincount(mesh.quad_layers, mesh.corner_areas.sum(axis=1))
    assert areas == pytest.approx([34 * 10 - 15 - sand, sand])


@pytest.mark.parametrize("extra", ["", "_parametric"])
@pytest.mark.parametrize("form", ["22", "22_binary", "41", "41_binary"])
def test_every_format_gives_the_same_mesh(form, extra):
    assert_same(hopper(MESHES / f"hopper_{form}{extra}.msh"), hopper())


@pytest.mark.parametrize("form", ["22", "22_binary", "41", "41_binary"])
def test_a_parametric_file_that_lacks_nodes_is_refused(tmp_path, form):
    data = (MESHES / f"hopper_{form}_parametric.msh").read_bytes()
    (tmp_path / "a.msh").write_bytes(data[:5000] + data[6000:])
    with pytest.raises(InputError, match=r"Nodes: (is damaged|has \d+ lines)"):
        hopper(tmp_path / "a.msh")


@pytest.mark.parametrize("form", ["22", "41", "22_parametric", "41_parametric"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_japanese_names_in_a_file_saved_on_windows(tmp_path, form, encoding):
    text = (MESHES / f"hopper_{form}.msh").read_text().replace('"silt"', '"表層"').replace('"wall"', '"表層"')
    (tmp_path / "a.msh").write_bytes(text.replace("\n", " \r\n\r\n").encode(encoding))
    site = replace(SITE, layers=(replace(SITE.layers[0], name="表層"), SITE.layers[1]))
    mesh = hopper(tmp_path / "a.msh", site, {**MEMBERS, "表層": WALL})
    assert np.array_equal(mesh.quads, hopper().quads)
    assert mesh.frame.members[-1].name == "表層-4"


@given(seed=st.integers(0, 10**6))
def test_order_direction_and_numbering_do_not_matter(tmp_path_factory, seed):
    folder, random, draft = tmp_path_factory.mktemp("order"), np.random.default_rng(seed), Draft()
    expected, order = draft.read(folder), random.permutation(len(draft.points))
    draft.points = [draft.points[index] for index in np.argsort(order)]
    senses = random.choice([1, -1], 4)
    draft.cells = [
        [group, np.roll(order[nodes], random.integers(4))[:: senses[group]].tolist()]
        for group, nodes in (draft.cells[index] for index in random.permutation(len(draft.cells)))
    ]
    assert_same(draft.read(folder), expected)


@pytest.mark.parametrize(("rise", "count"), [(1.0, 8), (0.02, 40)])
def test_a_curve_becomes_members_that_follow_it(tmp_path, rise, count):
    draft = Draft()
    draft.cells = [cell for cell in draft.cells if cell[1] != [draft.node((2, 3)), draft.node((6, 3))]]
    draft.line(*((x, 3 + rise * (x - 2) * (6 - x) / 4) for x in np.linspace(2, 6, count + 1).tolist()))
    mesh = draft.read(tmp_path)
    assert 7 <= len(mesh.frame.members) <= 11
    for member, nodes in zip(mesh.frame.members, mesh.member_nodes, strict=True):
        (run, up), offsets = np.subtract(member.end, member.start), mesh.nodes[list(nodes)] - member.start
        assert np.abs(offsets @ (-up, run)).max() / member.length <= 1e-3


def test_a_written_mesh_reads_back_with_its_members(tmp_path):
    site = replace(SITE, layers=tuple(replace(layer, name='the "same"') for layer in SITE.layers))
    storeys = [fem.Storey(2.0, WALL, None), fem.Storey(3.0, WALL, WALL, [5.0, 0.0])]
    frame = fem.grid_frame([4.0, 3.0], storeys, base_depth=5.0, base_slab=WALL, piles=fem.Piles(PILE, 5.0))
    mesh = fem.build_mesh(site, frame)
    back = fem.read_gmsh(tmp_path / "a.msh", site, fem.write_gmsh(tmp_path / "a.msh", site, mesh))
    assert {replace(member, name="") for member in back.frame.members} == {
        replace(member, name="") for member in frame.members
    }
    assert (len(back.quads), len(back.elements)) == (len(mesh.quads), len(mesh.elements))
    assert set(meshio.read(tmp_path / "a.msh", "gmsh").field_data) >= {"layer 1", "wall 5 kPa", "pile"}


def test_a_pile_in_parts_is_pinned_at_its_head_alone(tmp_path):
    draft = Draft()
    draft.line((2, 0), (2, -2), (2, -4), (2, -6), group=4)
    draft.add(5, (2, -4))
    (tmp_path / "a.msh").write_text(draft.text())
    mesh = fem.read_gmsh(tmp_path / "a.msh", SITE, {"wall": WALL, "wal": fem.MemberGroup(PILE, pile=True, pinned=True)})
    assert [(pile.end, pile.pinned) for pile in mesh.frame.piles] == [((2, -4), False), ((2, 0), True)]
    with pytest.raises(InputError, match="only piles"):
        fem.MemberGroup(WALL, pinned=True)


def split_cell(draft):
    del draft.cells[6]
    draft.add(2, (2, -8), (4, -8), (4, -7), (2, -7))
    draft.add(2, (2, -7), (4, -7), (4, -6), (2, -6))


def unmerge(draft):
    draft.points.append([4, -6, 0])
    draft.cells[6][1][2] = len(draft.points) - 1


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.cells[0][1].pop(), "has triangles near x = 1.333, y = -9.333"),
        (lambda d: d.cells[0][1].extend([4, 5, 6, 7]), r"second-order .*quad8"),
        (lambda d: d.cells[6][1].reverse(), "quadrilateral at x = 3, y = -7 is inverted"),
        (lambda d: d.shift((4, -6), (2.5, -7.5)), "not convex"),
        (lambda d: d.line((0, 0), (0, 2), group=9), "Physical Curve 9, which has no name"),
        (lambda d: d.line((0, 0), (0, 2), group=0), "in no physical group"),
        (lambda d: d.line((0, 0), (0, 2), group=4), "'wal': is no section .* did you mean 'wall'"),
        (lambda d: d.line((0, 1), (0, 2)), "member wall-4, at x = 0, y = 1.5: touches nothing"),
        (lambda d: d.line((8, 0), (8, 2)), "stands on one node"),
        (lambda d: d.line((4, 0), (4, 2.8)), "ends at x = 4, y = 2.8, inside member"),
        (lambda d: d.line((4, 0), (4, 3)), "node at x = 4, y = 3 hangs"),
        (lambda d: d.line((4, 0), (4, 5)), "crosses a member"),
        (lambda d: d.line((0, 0), (1, 0), (2, 0)), "x = 1, y = 0 hangs .* those of the soil"),
        (lambda d: d.line((2, 0), (2, -4)), "x = 2, y = -2 hangs"),
        (lambda d: d.line((2, 0), (4, -2)), "runs through the soil"),
        (lambda d: d.line((2, 0), (2, -2)), "has soil on both sides"),
        (lambda d: d.line((4, 0), (2, 0)), "is there twice"),
        (split_cell, "hangs on the side"),
        (unmerge, "two nodes stand at x = 4, y = -6"),
        (lambda d: d.cells.pop(6), "open face"),
        (lambda d: d.shift((8, 0), (8, -0.5)), "right side must be vertical and unbroken"),
        (lambda d: d.shift((4, -10), (4, -9.5)), "base must be level"),
        (lambda d: d.shift((0, -4), (0.5, -4)), "left side must be vertical"),
        (lambda d: d.move(lambda x, y, z: [x, z, y]), "not in the x-y plane"),
        (lambda d: d.move(lambda x, y, z: [1000 * x, 1000 * y, z]), "seems to be in mm"),
        (lambda d: d.move(lambda x, y, z: [x, y + 10, z]), "top is at y = 10"),
        (lambda d: d.move(lambda x, y, z: [x, 1.2 * y, z]), "base is at y = -12"),
        (lambda d: d.shift((4, -6), (4, "nan")), "not a number"),
        (lambda d: [cell.__setitem__(0, 1) for cell in d.cells[:20]], "named 'sand'"),
    ],
)
def test_a_spoilt_mesh_is_refused_with_its_cause(tmp_path, spoil, message):
    draft = Draft()
    spoil(draft)
    with pytest.raises(InputError, match=rf"draft\.msh: .*{message}"):
        draft.read(tmp_path)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:-200], "cut short"),
        (lambda text: "Point(1) = {0, 0, 0};", "not a Gmsh mesh"),
        (lambda text: text.replace("2.2 0", "4 0"), "format 4;"),
        (lambda text: text.replace("$Elements\n26", "$Elements\n25"), "26 lines, where its count says 25"),
        (lambda text: text.replace("\n5 2 -6 0", "\n2000000000 2 -6 0"), "renumber"),
        (lambda text: text.replace("\n5 2 -6 0", "\n99 2 -6 0"), "does not list"),
        (lambda text: text.replace("\n5 2 -6 0", "\n5 2 six 0"), "damaged"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, spoil, message):
    (tmp_path / "a.msh").write_text(spoil(Draft().text()))
    with pytest.raises(InputError, match=message):
        fem.read_gmsh(tmp_path / "a.msh", SITE, {"wall": WALL})


def test_groups_that_match_nothing_are_refused():
    with pytest.raises(InputError, match="'bedrock': is no section"):
        hopper(ignore=())
    with pytest.raises(InputError, match="no physical group 'left'"):
        hopper(ignore=["bedrock", "left"])
    with pytest.raises(InputError, match="member group 'roof'"):
        hopper(members={**MEMBERS, "roof": fem.MemberGroup(WALL, load=1.0)})
    with pytest.raises(InputError, match="'shed': is given as piles"):
        hopper(members={**MEMBERS, "shed": fem.MemberGroup(WALL, pile=True)})


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ELEMENTS"])
def test_size_limits(monkeypatch, limit):
    monkeypatch.setattr(read, limit, 100)
    with pytest.raises(InputError, match="limit of 100"):
        hopper()
