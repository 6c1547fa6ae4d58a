"""What is said of a soil exempts it from liquefaction only as far as its own N and Vs bear that out."""

from random import Random

import pytest

import fem
import response_seismic_coeff as rsc
from response_seismic_coeff.inputs.survey.liquefaction import judge_liquefaction
from response_seismic_coeff.inputs.survey.log import BoringLog, LoggedLayer
from response_seismic_coeff.inputs.survey.strata import Assumption


def stratum(top=0.0, thickness=8.0, vs=150.0, name="", soil="sand", **known):
    return rsc.Stratum(top, fem.Layer(thickness, vs, 1.8, 0.49, 0.03, name=name), soil=soil, **known)


def judged(*strata, water=1.0, logged_water=None, earthquake="II", edition=2017):
    log = BoringLog("log", "4.00", (LoggedLayer(0, 30, ""),), water_levels=(logged_water,)) if logged_water else None
    return judge_liquefaction(rsc.Survey(strata, log=log), water, earthquake, rsc.Code(ground="II", edition=edition))


def n_values(found):
    return [(round(point.top, 2), round(point.bottom, 2), point.n_value) for point in found.points]


@pytest.mark.parametrize(
    ("claim", "least", "doubt"),
    [
        ({"soil": "rock"}, 30, "too-loose-for-rock"),
        ({"soil": "rock", "name": "風化花崗岩"}, 10, "too-loose-for-old-soil"),
        ({"alluvial": False}, 10, "too-loose-for-old-soil"),
    ],
)
def test_a_claim_of_age_needs_its_n_or_else_its_vs(claim, least, doubt):
    loose, firm = (judged(stratum(n_value=n_value, vs=400, **claim)) for n_value in (least - 1, least))
    assert loose.least_fl == judged(stratum(n_value=least - 1)).least_fl
    assert [reason.code for _, reason in loose.doubts] == [doubt]
    assert (firm.points, firm.lacking, [(soil.top, soil.bottom) for soil in firm.unjudged]) == ((), (), [(1, 8)])
    vs = 80 * least ** (1 / 3)
    assert [bool(judged(stratum(vs=vs + change, **claim)).lacking) for change in (-1, 1)] == [True, False]


def test_one_loose_test_in_rock_is_judged_and_fill_is_never_old():
    tests = tuple((depth + 0.5, 4 if depth == 3 else 50) for depth in range(8))
    assert n_values(judged(stratum(soil="rock", tests=tests))) == [(3, 4, 4)]
    assert judged(stratum(soil="fill", n_value=14, alluvial=False)).least_fl < 1


@pytest.mark.parametrize(
    ("known", "clear"),
    [
        ({"n_value": 7}, False),
        ({}, False),
        ({"n_value": 7, "improvement": "compaction"}, False),
        ({"n_value": 7, "vs": 249}, False),
        ({"n_value": 7, "vs": 260, "assumed": (Assumption("vs", 260, "n-value"),)}, False),
        ({"n_value": 7, "vs": 250}, True),
        ({"n_value": 36}, True),
        ({"n_value": 7, "improvement": "cement-mixing"}, True),
    ],
)
def test_improved_ground_needs_its_n_its_vs_or_its_kind(known, clear):
    found = judged(stratum(improved=True, **known))
    assert (found.least_fl > 1 and not found.lacking) == clear


def test_a_test_speaks_only_for_the_soil_near_it():
    alone = judged(stratum(thickness=5, n_value=40, tests=((2.0, 40),)))
    assert (n_values(alone), [(soil.top, soil.bottom) for soil in alone.lacking]) == ([(1, 3.5, 40)], [(3.5, 5)])
    against = judged(stratum(thickness=3.5, n_value=8, tests=((2.0, 40),)))
    assert n_values(against) == [(1, 1.5, 8), (1.5, 2.5, 40), (2.5, 3.5, 8)]
    dry_crust = judged(stratum(thickness=3, n_value=8, tests=((0.7, 40),)))
    assert n_values(dry_crust) == [(1, 2, 8), (2, 3, 8)]
    loose_crust = judged(stratum(thickness=3, n_value=30, tests=((0.7, 5),)))
    assert n_values(loose_crust) == [(1, 2, 5), (2, 3, 30)]


def test_a_borrowed_n_needs_a_test_nearby():
    borrowed = {"n_value": 45, "assumed": (Assumption("n_value", 45, "nearby-test"),)}
    dense = stratum(thickness=1, tests=((0.8, 45),))
    found = judged(dense, stratum(top=1, thickness=3, **borrowed))
    assert (n_values(found), [(soil.top, soil.bottom) for soil in found.lacking]) == ([(1, 2, 45)], [(2, 4)])
    clay = stratum(top=1, thickness=1.5, soil="clay", tests=((1.8, 3),))
    assert n_values(judged(dense, clay, stratum(top=2.5, thickness=0.5, **borrowed))) == [(2.5, 3, 3)]


def test_n1_is_taken_under_the_stress_of_the_test():
    (point,) = judged(stratum(tests=((6.0, 25),)), water=0.0, logged_water=4.0).points
    assert point.n1 == pytest.approx(170 * 25 / (9.80665 * (1.8 * 6 - 2) + 70))
    assert point.effective_stress == pytest.approx(9.80665 * 0.8 * 6)


def random_ground(random, largest_n):
    """The keys of three strata, tested at every metre, and of the earthquake."""
    claims = [{}, {"soil": "gravel"}, {"soil": "rock"}, {"alluvial": False}, {"improved": True}]
    strata = [
        {
            "top": top,
            "thickness": 6,
            "fines": random.choice([None, random.uniform(0, 10)]),
            "tests": tuple((top + metre + 0.3, random.uniform(0, largest_n)) for metre in range(6)),
            **random.choice(claims),
        }
        for top in (0, 6, 12)
    ]
    return strata, {"earthquake": random.choice(["L1", "I", "II"]), "edition": random.choice([2012, 2017])}


@pytest.mark.parametrize("seed", range(3))
def test_looser_sand_never_does_better(seed):
    random = Random(seed)
    for _ in range(40):
        strata, design = random_ground(random, 50)
        looser = [{**keys, "tests": [(x, n * random.random()) for x, n in keys["tests"]]} for keys in strata]
        water = random.uniform(0, 11)
        before, after = (judged(*(stratum(**k) for k in ground), water=water, **design) for ground in (strata, looser))
        assert after.least_fl <= before.least_fl
        assert after.pl >= before.pl


@pytest.mark.parametrize(("largest_n", "logged"), [(50, True), (8, False)])
def test_higher_water_never_does_better(largest_n, logged):
    """With no log the code's N1 follows the typed water table, so this holds for loose sand only."""
    random = Random(7)
    for _ in range(100):
        keys, design = random_ground(random, largest_n)
        high, low = sorted(random.uniform(0, 12) for _ in range(2))
        design["logged_water"] = low if logged else None
        before, after = (judged(*(stratum(**one) for one in keys), water=water, **design) for water in (low, high))
        assert after.least_fl <= before.least_fl
