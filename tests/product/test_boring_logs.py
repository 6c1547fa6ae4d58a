"""Reading logs, classing their soils, and the site that a case file makes of one."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from typer.testing import CliRunner

import fem
import response_seismic_coeff as rsc
from response_seismic_coeff.checks.runs import judge_runs, planned_runs
from response_seismic_coeff.cli.main import build_app
from response_seismic_coeff.inputs.boring.bedrock import bedrock_depth
from response_seismic_coeff.inputs.boring.case_text import site_text
from response_seismic_coeff.inputs.boring.strata import draft_strata
from response_seismic_coeff.inputs.survey.soil_names import soil_class
from response_seismic_coeff.report.ground_summary import log_summary

TAGS = {
    "2.10": ("土質岩種区分", "土質岩種区分1"),
    "3.00": ("岩石土区分", "岩石土名"),
    "4.00": ("工学的地質区分名現場土質名",) * 2,
    "5.00": ("工学的地質区分名現場土質名",) * 2,
}
LAYERS = [(1.0, "盛土"), (3.0, "ｼﾙﾄ質砂"), (3.2, "細砂"), (5.0, "粘土"), (8.0, "砂礫")]
TESTS = [(1.15, 8, 30), (2.15, 4, 30), (3.15, 0, 45), (4.15, 0, 30), (5.15, 27, 30), (6.15, 50, 15), (7.15, 50, 0)]


def element(tag, **children):
    return f"<{tag}>{''.join(f'<{tag}_{key}>{value}</{tag}_{key}>' for key, value in children.items())}</{tag}>\n"


def log_text(version="3.00", layers=LAYERS, tests=TESTS, water=("-99.99", "", "1.8", "1.5"), velocities=()):
    tag, name_tag = TAGS[version]
    factor = 10 if version >= "4.00" else 1
    body = [element(tag, 下端深度=f"{bottom:06.2f}", **{name_tag: name}) for bottom, name in layers]
    for depth, blows, cm, *remark in tests:
        body += [
            element("標準貫入試験", 開始深度=depth, 合計打撃回数=blows, 合計貫入量=cm * factor, 備考="".join(remark))
        ]
    body += [element("孔内水位", **(one if isinstance(one, dict) else {"孔内水位": one})) for one in water]
    body += [element("S波試験", 上端深度=top, 下端深度=bottom, 速度=vs) for top, bottom, vs in velocities]
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED0300.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}"><コア情報>\n{"".join(body)}</コア情報></ボーリング情報>\n'
    )


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="cp932"):
        (tmp_path / "log.xml").write_bytes(text.encode(encoding))
        return rsc.read_boring(tmp_path / "log.xml")

    return from_text


@pytest.fixture
def load(tmp_path, read):
    np.savetxt(tmp_path / "a.txt", np.sin(np.arange(200) / 5))

    def from_text(site='[site]\nboring = "log.xml"\n', more="", **log):
        read(log_text(**log))
        text = f'format_version = 2\nmotion = {{ file = "a.txt", unit = "m/s2", dt = 0.01 }}\n{site}{more}'
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return rsc.load_case(tmp_path / "case.toml")

    return from_text


@pytest.mark.parametrize("version", TAGS)
def test_each_version_gives_the_same_log(read, version):
    log = read(log_text(version))
    assert [(layer.bottom, layer.name) for layer in log.layers] == LAYERS
    assert [test.n_value for test in log.tests] == pytest.approx([8, 4, 0, 0, 27, 100, 300])
    assert (log.version, log.tests[2].penetration, log.water_table) == (version, 0.45, 1.5)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "euc_jp"])
@pytest.mark.parametrize("change", [str.lower, str.upper, lambda text: "\n" + text.replace("\n", "\r")])
def test_a_log_saved_another_way_reads_the_same(read, encoding, change):
    text = log_text(velocities=[(0, 8, 150)])
    assert read(change(text), encoding) == read(text)


def test_blank_totals_come_from_their_parts_and_blank_tests_are_named(read):
    parts = {"0_10打撃回数": 2, "0_10貫入量": 10, "10_20打撃回数": "０３", "10_20貫入量": 20}
    tests = element("標準貫入試験", 開始深度=1, 合計打撃回数="", **parts) + element("標準貫入試験", 開始深度=2)
    tests += element("標準貫入試験", 開始深度=3, 合計貫入量=40, 備考="モンケン自沈")
    log = read(log_text(tests=[]).replace("</コア情報>", tests + "</コア情報>"))
    assert ([(test.depth, test.n_value) for test in log.tests], log.skipped) == ([(1, 5), (3, 0)], (2,))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('SYSTEM "BED0300.DTD"', '[<!ENTITY a "砂">]', "declares an XML entity"),
        ("細砂", "&a;", "undefined entity"),
        ("</ボーリング情報>", "", "damaged.*line"),
        ('"3.00"', '"1.10"', "versions 2.10, 3.00, 4.00"),
        ('"3.00"', '"4.00"', "has no layers"),
        ("003.20", "002.20", "number 3: 下端深度: 2.2 m is above"),
        ("003.20", "3,20", "'3,20' is not a number"),
        ("003.20", "nan", "not a number"),
        ("貫入量>30<", "貫入量>300<", "is in cm in this version"),
        ("ボーリング情報", "土質試験", "not a boring log"),
        pytest.param("<コア情報>", "<コア情報>" + "<孔内水位/>" * 1001, "past the limit", id="many"),
    ],
)
def test_a_bad_log_is_refused_with_its_cause(read, old, new, message):
    with pytest.raises(rsc.InputError, match=f"log.xml: .*{message}"):
        read(log_text().replace(old, new))


@pytest.mark.parametrize(
    ("soil", "names"),
    [
        ("sand", "シルト質砂 礫混じり細砂 有機質土混じり砂 火山灰質砂 砂・粘土互層 しらす 細砂As sand"),
        ("clay", "砂質シルト 砂利・礫混り粘土 埋土（砂混シルト） 関東ローム 泥炭 砂質粘性土 固結シルト Silt"),
        ("gravel", "砂礫 粘土質礫質土 玉石 強風化岩（砂礫） 崖錐 盛土（頁岩）"),
        ("rock", "砂岩 シルト岩 火山礫凝灰岩 砂質混在岩 軟岩Ⅱ デイサイト sandstone"),
        ("fill", "表土 盛り土 埋戻し土 コンクリート 瓦礫"),
        (None, "空洞 その他 段丘堆積物 礫混り土 砂質 thousand"),
    ],
)
def test_soil_classes(soil, names):
    assert {name: soil_class(name) for name in names.split()} == dict.fromkeys(names.split(), soil)


@pytest.mark.parametrize(
    ("soil", "names"),
    [
        (
            "sand",
            "粗砂粘性土互層|砂とシルトの互層|砂及び粘土|火山灰|medium SAND little clay|clay interbedded with sand",
        ),
        ("gravel", "礫シルト互層|礫・砂混り粘土互層|砂礫粘土互層|トンネルずり|岩砕|crushed rock|GRAVEL some clay"),
        ("clay", "砂交じり粘土|砂礫質シルト|砂岩粘土互層|stiff CLAY, trace sand|silt with some gravel|sandy clay"),
        ("fill", "焼却灰|石炭殻|fly ash"),
        ("rock", "砂岩泥岩互層|火砕岩|石炭"),
    ],
)
def test_the_main_soil_is_not_hidden_by_the_last_word(soil, names):
    assert {name: soil_class(name) for name in names.split("|")} == dict.fromkeys(names.split("|"), soil)


def reading(level, code="", remark="", date="2019-11-05"):
    return {"測定年月日": date, "孔内水位": level, "水位種別コード": code, "水位種別備考": remark}


def codes(notes):
    return [note.code for note in notes if note.code != "soil-assumed" and note.code != "layers-merged"]


def barred_by(case):
    return [note.code for note in case.notes if note.bars_pass]


@pytest.mark.parametrize(
    ("water", "depth", "said"),
    [
        ([reading(0, remark="孔内水位なし"), reading(4.2)], 4.2, ["dry-readings"]),
        ([reading(1.0, remark="地下水は認められず"), reading(4.2)], 4.2, ["dry-readings"]),
        ([reading(2.0, code=21), reading(4.2, code=22)], 4.2, ["dry-readings"]),
        ([reading(2.0, code=11), reading(3.5, code=91)], 3.5, ["dry-readings", "unusual-dry-hole"]),
        ([reading("-99.99", remark="ＤＲＹ")], 8.0, ["unusual-dry-hole"]),
        ([reading(0, remark="測定不能")], 0.0, ["dry-readings", "unusual-dry-hole"]),
        ([reading(2.0, code=12, remark="水位無し"), reading(4.2)], 2.0, ["unusual-dry-and-wet"]),
        ([reading(2.0, remark="作業前は水位なし、作業後の水位")], 2.0, ["unusual-dry-and-wet"]),
        ([reading(2.0, remark="水位 無水掘り"), reading(4.2)], 2.0, []),
        ([reading(2.0, remark="逸水なし"), reading(4.2)], 2.0, []),
        ([reading(0)], 0.0, []),
        ([reading(0, date="")], 0.0, ["unusual-zero-level"]),
        ([reading(-2.2)], 0.0, ["unusual-negative-level"]),
        ([reading(-2.2, remark="被圧水")], 0.0, ["unusual-artesian"]),
    ],
)
def test_water_readings(load, water, depth, said):
    case = load(water=water)
    assert (case.site.water_table, codes(case.notes)) == (depth, said)


@pytest.mark.parametrize(
    ("more", "water", "said"),
    [
        ("dry = true", ["1.5"], ["dry-against-log"]),
        ("dry = true", [reading(0)], ["dry-against-log"]),
        ("dry = true", [reading(-1.5)], ["dry-against-log"]),
        ("dry = true", [reading(0, date="")], []),
        ("water_table = 0.5", [reading(-1.5, remark="自噴")], ["unusual-artesian"]),
        ("water_table = 40", ["1.5"], ["dry-against-log"]),
        ("water_table = 3", ["1.5"], ["water-below-readings"]),
        ("water_table = 3", ["1.5", "2.9"], []),
        ("dry = true", [reading(3, code=11)], []),
        ('water_table = "none"', [], []),
    ],
)
def test_typed_water_is_held_against_the_readings(load, more, water, said):
    case = load(more=more, water=water)
    assert codes(case.notes) == said
    assert bool(barred_by(case)) == (said in (["dry-against-log"], ["water-below-readings"]))


@pytest.mark.parametrize(
    ("test", "n_value", "said"),
    [
        ((7.15, 0, 0, "ハンマー反発"), 300, ["tests-refused"]),
        ((7.15, "貫入不能", 0), 300, ["tests-refused"]),
        ((7.15, 0, 0), 0, ["unusual-empty-tests"]),
        ((7.15, 0, 40, "反発"), 0, []),
    ],
)
def test_no_blows_are_a_refusal_only_where_the_log_says_so(read, test, n_value, said):
    log = read(log_text(tests=[*TESTS[:-1], test]))
    assert (log.tests[-1].n_value, codes(log.notes)) == (n_value, said)


def test_tests_below_the_last_layer_are_named_and_soft_ones_bar_a_pass(load):
    firm, soft = (load(tests=[*TESTS, (9.15, 50, 10), (10.15, blows, 30)]) for blows in (50, 7))
    assert (codes(firm.warnings), barred_by(firm)) == (["unusual-tests-below"], [])
    assert "from 9.15 to 10.15 m" in firm.warnings[0]
    assert (barred_by(soft), log_summary(soft.survey.log)["bedrock_depth"]) == (["soft-below-layers"], None)


@pytest.mark.parametrize(
    ("header", "barred"),
    [("<掘進角度>25</掘進角度>", True), ("<角度>30.0</角度>", True), ("<掘進角度>2</掘進角度>", False)],
)
def test_an_inclined_hole_bars_a_pass(read, header, barred):
    log = read(log_text().replace("<コア情報>", f"<ボーリング基本情報>{header}</ボーリング基本情報><コア情報>"))
    assert any(note.bars_pass for note in log.notes) == barred


@pytest.mark.parametrize(("more", "velocities"), [("", [(0, 3, 120), (3, 8, 350)]), ("bedrock_depth = 3", [])])
def test_loose_sand_in_the_bedrock_is_judged(load, more, velocities):
    layers = [(3.0, "粘土"), (5.0, "礫"), (8.0, "中砂")]
    tests = [(depth + 0.15, blows, 30) for depth, blows in enumerate([3, 3, 3, 60, 60, 12, 14, 55])]
    log = {"layers": layers, "tests": tests, "velocities": velocities}
    case = load(more=more, **log)
    found = case.conditions.liquefaction[0]
    assert (case.site.depth, [point.n_value for point in found.points]) == (3, [12, 14])
    # The clay weighs 1.6 t/m³, the dense gravel 2.0 and the sand 1.8.
    assert found.points[0].total_stress == pytest.approx(9.80665 * (3 * 1.6 + 2 * 2.0 + 0.3 * 1.8))
    assert found.least_fl < 1
    if velocities:
        assert load(site_text(case.survey.log), **log).conditions.liquefaction[0].least_fl == found.least_fl


def test_a_logged_vs_does_not_show_an_improvement(load):
    more, log = "[[site.strata]]\nbottom = 3.2\nimproved = true\n", {"velocities": [(0, 5, 260), (5, 8, 450)]}
    logged, new = (load(more=more + vs, **log).conditions.liquefaction[0] for vs in ("", "vs = 290"))
    assert [any(point.depth < 3.2 for point in found.points) for found in (logged, new)] == [True, False]


TYPED = '[site]\nbase = "rigid"\nlayers = [{{ thickness = 7.0, soil = "{soil}", n_value = {n_value} }}]\n'
FRAME = """
[sections.wall]
depth = 0.4
yield_moment = 200
[frame]
bays = [3.0]
base_depth = {depth}
base_slab = "wall"
storeys = [{{ height = 3.0, walls = "wall", slab = "wall" }}]
"""


@pytest.mark.parametrize(
    ("soil", "n_value", "depth", "water", "barred"),
    [
        ("clay", 6, 2.0, "", True),
        ("sand", 6, 0.0, "", True),
        ("clay", 6, 0.0, "", False),
        ("sand", 50, 0.0, "", False),
        ("sand", 6, 2.0, "dry = true", False),
        ("sand", 6, 2.0, 'water_table = "None"', False),
        ("sand", 6, 2.0, "water_table = none", False),
    ],
)
def test_a_site_is_dry_only_if_the_case_says_so(load, tmp_path, soil, n_value, depth, water, barred):
    case = load(TYPED.format(soil=soil, n_value=n_value), water + FRAME.format(depth=depth))
    assert (case.site.water_table, barred_by(case)) == (None, ["water-unknown"] * barred)
    path = tmp_path / "case.toml"
    path.write_text(path.read_text().replace("format_version = 2", "format_version = 1"))
    assert barred_by(rsc.load_case(path)) == []


def test_real_logs_and_names(data):
    for name, expected in json.loads((data / "boring" / "expected.json").read_text()).items():
        log = rsc.read_boring(data / "boring" / name)
        assert [log.version, len(log.layers), log.depth, len(log.tests)] == list(expected.values())
    with (data / "boring" / "soil_names.csv").open(encoding="utf-8-sig") as file:
        counts = [(soil_class(row["name"]), int(row["layers"])) for row in csv.DictReader(file)]
    assert sum(count for soil, count in counts if soil) >= 0.97 * sum(count for _, count in counts)


@pytest.mark.parametrize(
    ("log", "depth"),
    [
        ({}, 5.76),
        ({"tests": [*TESTS[:4], (5.15, 50, 20), *TESTS[5:]]}, 5.0),
        ({"tests": [*TESTS[:5], (6.15, 30, 30), TESTS[6]]}, None),
        ({"tests": [(1.15, 50, 9), (2.15, 50, 9), (4.15, 3, 30), (7.15, 9, 30)]}, None),
        ({"layers": [*LAYERS[:4], (8.0, "固結粘土")]}, 5.0),
        ({"layers": [*LAYERS[:4], (8.0, "花崗岩")], "tests": TESTS[:4]}, 5.0),
        ({"layers": [*LAYERS, (20.0, "粘土")]}, None),
        ({"velocities": [(0, 7, 200), (7, 8, 420)]}, 7.0),
    ],
)
def test_bedrock_is_firm_down_to_the_logs_end(read, log, depth):
    assert bedrock_depth(draft_strata(read(log_text(**log)))) == pytest.approx(depth, abs=0.03)


def test_a_site_from_a_log_marks_all_that_it_assumes(load):
    case = load(more='merge_layers = false\n[[site.strata]]\nname = "シルト質砂"\nfines = 20\ndensity = 1.75\n')
    fill, sand, seam, clay, gravel = case.survey.strata
    assert [layer.vs for layer in case.site.layers] == pytest.approx([160, 145.4, 127, 50, 240], rel=1e-3)
    assert (case.site.water_table, case.site.base.vs, gravel.soil) == (1.5, 300, "gravel")
    assert (sand.fines, sand.layer.density, sand.tests) == (20, 1.75, ((1.3, 8), (2.3, 4)))
    assumed = [{one.quantity: one.basis for one in stratum.assumed} for stratum in case.survey.strata]
    assert set(assumed[1]) == {"soil", "vs", "poisson", "plasticity_index", "damping", "reference_strain"}
    assert (assumed[2]["n_value"], seam.n_value, assumed[3]["vs"]) == ("nearby-test", 4, "n-value-outside-range")
    assert {one.quantity for one in case.survey.assumed} == {"water_table", "bedrock_depth", "base.vs", "base.density"}
    # σv' at 4.1 m = 9.807 (1.8 + 3.5 + 0.36 + 1.44 − 2.6) = 44.1 kPa, and σm' is two thirds of it.
    assert clay.layer.curves.reference_strain == pytest.approx(0.000652 * (29.42 / 101.325) ** 0.3483, rel=1e-3)
    assert fill.layer.poisson < clay.layer.poisson


def test_ps_logging_outranks_n_and_depths_cut_a_stratum(load):
    more = "merge_layers = false\n[[site.strata]]\nbottom = 2.0\nimproved = true\n"
    case = load(more=more, velocities=[(0, 5, 111), (5, 8, 450)])
    assert ({layer.vs for layer in case.site.layers}, case.site.base.vs) == ({111}, 450)
    assert [(one.bottom, one.improved) for one in case.survey.strata[:3]] == [(1, True), (2, True), (3, False)]


UNCLASSED = [(1.0, "段丘堆積物"), *LAYERS[1:]]


@pytest.mark.parametrize(
    ("log", "message", "remedy"),
    [
        (
            {"layers": UNCLASSED},
            "段丘堆積物 from 0 to 1 m .* cannot be classed",
            '[[site.strata]]\ntop = 0\nbottom = 1\nsoil = "sand"',
        ),
        ({"tests": TESTS[:5]}, "ends at 8 m without reaching bedrock", "bedrock_depth = 5.0"),
        ({"tests": TESTS[:5]}, "without reaching bedrock", "base = { vs = 400, density = 2 }"),
        ({"water": ["-99.99"]}, "no water level", "water_table = 30"),
        ({"tests": TESTS[3:]}, "盛土 from 0 to 1 m has no test near it", '[[site.strata]]\nname = "盛土"\nn_value = 3'),
    ],
)
def test_what_a_log_lacks_is_named_until_it_is_given(load, log, message, remedy):
    with pytest.raises(rsc.InputError, match=message):
        load(**log)
    case = load(more=remedy, **log)
    assert any("shows no bedrock" in note for note in case.notes) == ("bedrock" in message)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('[[site.strata]]\nname = "粘士"\nfines = 9', r"strata\[1\]: name: the log has no '粘士'"),
        ('[[site.strata]]\nname = "粘土"\nbottom = 2\nfines = 9', "between those depths"),
        ("[[site.strata]]\nimproved = true", "needs the name"),
        ("[[site.strata]]\ntop = 0\nfines = 130", "fines: must be"),
        ("dry = true\nwater_table = 2", "site.dry: contradicts"),
        ('water_table = "deep"', "site.water_table: must be a valid number"),
        ('[[site.strata]]\ntop = 0\nimprovement = "yes"', "improvement: must be 'cement-mixing'"),
        ('[[site.strata]]\ntop = 0\nimprovement = "grouting"\nimproved = false', "contradicts improved"),
        ("bedrock_depth = 9", "within the log's 8 m"),
        ("[[site.layers]]\nthickness = 1", "not both"),
    ],
)
def test_bad_additions_to_a_log(load, more, message):
    with pytest.raises(rsc.InputError, match=message):
        load(more=more)


def test_the_written_text_gives_the_same_site_and_is_refused_while_it_has_gaps(load, read):
    layers = [(1.0, '盛土 "A"\\'), *LAYERS[1:]]
    direct, typed = load(layers=layers), load(site_text(read(log_text(layers=layers))))
    assert typed.site == direct.site
    assert [replace(one, assumed=()) for one in typed.survey.strata] == [
        replace(one, assumed=()) for one in direct.survey.strata
    ]
    for log in ({"layers": UNCLASSED}, {"water": []}, {"tests": TESTS[:5]}):
        with pytest.raises(rsc.InputError, match="line"):
            load(site_text(read(log_text(**log))))


def test_thin_strata_are_merged_for_the_mesh_but_not_for_liquefaction(load):
    layers = [(0.25 * number, "砂" if number % 2 else "シルト質砂") for number in range(1, 21)]
    tests = [(x + 0.15, 10 + x, 30) for x in range(5)]
    case = load(layers=[*layers, LAYERS[-1]], tests=[*tests, (5.15, 50, 9), *TESTS[5:]])
    assert len(case.site.layers) < 10
    assert (len(case.survey.strata), len(case.conditions.liquefaction[0].points)) == (20, 14)
    loose = rsc.Survey(tuple(replace(one, n_value=1, tests=()) for one in case.survey.strata))
    wall = fem.ConcreteSection(depth=0.5, yield_moment=500)
    frame = fem.grid_frame([4], [fem.Storey(3, wall, wall)], base_depth=0, base_slab=wall)
    case = replace(case, survey=loose, frame=frame)
    assert judge_runs(case, "nonlinear", planned_runs(case)).ground_reasons[-1].values == {"count": 10}


@pytest.mark.filterwarnings("error:Glyph")
def test_the_commands_on_the_example(root, tmp_path):
    def run(*arguments):
        arguments = list(map(str, arguments))
        return CliRunner().invoke(build_app(arguments), arguments, catch_exceptions=False).stdout

    log = json.loads(run("boring", root / "examples" / "boring_log.xml", "--json", "--out", tmp_path / "log"))
    assert (log["version"], log["layers"][1]["soil"], log["bedrock_depth"]) == ("4.00", "sand", 13.6)
    assert log["tests"][-1] == {"depth": 17.15, "blows": 50, "penetration": 0.22, "n_value": pytest.approx(68.18, 1e-3)}
    assert {"boring.png", "site.toml"} <= {path.name for path in (tmp_path / "log").iterdir()}
    printed = run("liquefaction", root / "examples" / "logged_site.toml", "--out", tmp_path / "fl")
    found = json.loads((tmp_path / "fl" / "summary.json").read_text())
    assert (found["khg"], [point["depth"] for point in found["points"]]) == (0.7, [3.3, 5.15])
    assert f"PL = {found['pl']:.1f}" in printed


@pytest.mark.parametrize("name", ["石炭灰", "岩砕", "crushed rock"])
def test_spoil_with_no_test_is_taken_as_loose_and_not_as_rock(load, name):
    tests = [(depth, blows, 30) for depth, blows in ((6.15, 5), (7.15, 5), *((9.15 + n, 50) for n in range(6)))]
    stratum = load(layers=[(3.0, name), (9.0, "砂"), (15.0, "砂礫")], tests=tests).survey.strata[0]
    assert stratum.soil != "rock" and stratum.n_value == 4
