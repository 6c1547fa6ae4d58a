import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from fem.soil.curves import RambergOsgood, TabulatedCurves
from fem.soil.site import Bedrock, Layer, Site, rayleigh_coefficients
from sdof.errors import InputError

LAYER = Layer(10, 100, 1.8, 0.45, 0.05)


@pytest.mark.parametrize(("max_damping", "alpha", "beta"), [(0.200, 1.886, 1.915), (0.283, 3.025, 2.597)])
def test_yuasa_table_1(max_damping, alpha, beta):
    soil = RambergOsgood.from_max_damping(max_damping, 1e-3)
    assert (soil.alpha, soil.beta) == pytest.approx((alpha, beta), rel=3e-3)
    assert soil.modulus_ratio([0, 1e-3, -1e-3]) == pytest.approx([1, 0.5, 0.5])
    assert soil.damping(1e-3) == pytest.approx(max_damping / 2)


@given(st.floats(0.01, 100), st.floats(1.01, 20), st.floats(1e-6, 10))
def test_modulus_ratio_inverts_the_backbone(alpha, beta, stress_ratio):
    strain = 1e-3 * stress_ratio * (1 + alpha * stress_ratio ** (beta - 1))
    ratio = RambergOsgood(alpha, beta, 1e-3).modulus_ratio(strain)
    assert ratio * strain == pytest.approx(1e-3 * stress_ratio, rel=1e-9)


def test_tables_are_linear_in_log_strain_and_flat_outside():
    table = TabulatedCurves((1e-5, 1e-3), (1.0, 0.4), (0.02, 0.1))
    assert table.modulus_ratio([0, 1e-4, 0.1]) == pytest.approx([1, 0.7, 0.4])
    assert table.damping(-1e-4) == pytest.approx(0.06)


@given(st.floats(0.08, 0.35), st.floats(2e-4, 5e-3))
def test_fit_recovers_the_soil_behind_a_table(max_damping, reference_strain):
    soil, strains = RambergOsgood.from_max_damping(max_damping, reference_strain), np.logspace(-14, -1, 27)
    fit = TabulatedCurves(strains, soil.modulus_ratio(strains), soil.damping(strains) + 0.02).fit()
    assert fit.curves.max_damping == pytest.approx(max_damping, rel=0.01)
    assert fit.curves.reference_strain == pytest.approx(reference_strain, rel=0.01)
    assert max(fit.modulus_misfit, fit.damping_misfit) < 2e-3


def test_fit_tells_its_misfit():
    table = TabulatedCurves((1e-6, 1e-4, 2e-4, 1e-2), (1, 1, 0.3, 0.3), (0.01, 0.01, 0.2, 0.2))
    fit = table.fit()
    errors = fit.curves.modulus_ratio(table.strains) - table.modulus_ratios
    assert fit.modulus_misfit == pytest.approx(np.abs(errors).max())
    assert fit.modulus_misfit > 0.1


def test_period_of_one_and_of_two_layers():
    assert Site([LAYER] * 3).period == pytest.approx(4 * 30 / 100)
    # tan(ωH1/V1) tan(ωH2/V2) = ρ2V2/(ρ1V1)
    root = brentq(lambda omega: np.tan(omega * 0.1) * np.tan(omega * 0.08) - 600 / 180, 1, 15.7)
    site = Site([LAYER, Layer(24, 300, 2.0, 0.45, 0.05)])
    assert site.period == pytest.approx(2 * np.pi / root)
    assert site.damping_frequencies == pytest.approx((1 / site.period, 5 / site.period))


def test_rayleigh_damping_is_met_at_both_frequencies():
    on_mass, on_stiffness = rayleigh_coefficients(0.05, (1.2, 7.0))
    omega = 2 * np.pi * np.array([1.2, 7.0])
    assert on_mass / (2 * omega) + on_stiffness * omega / 2 == pytest.approx(0.05)


def test_a_boundary_belongs_to_the_layer_below():
    lower = Layer(5, 200, 2, 0.3, 0.02)
    site = Site([LAYER, lower])
    assert [site.layer_at(depth) for depth in (0, 9.99, 10, 15)] == [LAYER, LAYER, lower, lower]


@pytest.mark.parametrize(
    ("field", "build"),
    [
        ("beta", lambda: RambergOsgood(2, 0.915, 1e-3)),
        ("alpha", lambda: RambergOsgood(np.nan, 2, 1e-3)),
        ("max_damping", lambda: RambergOsgood.from_max_damping(20, 1e-3)),
        ("one length", lambda: TabulatedCurves((1e-5, 1e-3), (1,), (0.01, 0.1))),
        ("must increase", lambda: TabulatedCurves((1e-3, 1e-5), (1, 0.5), (0.01, 0.1))),
        ("per cent", lambda: TabulatedCurves((1e-5, 1e-3), (1, 0.5), (1, 10))),
        ("density", lambda: Layer(10, 100, 1800, 0.45, 0.05)),
        ("poisson", lambda: Layer(10, 100, 1.8, 0.5, 0.05)),
        ("damping", lambda: Layer(10, 100, 1.8, 0.45, 5)),
        ("vs", lambda: Bedrock(0, 2)),
        ("layers", lambda: Site(())),
        ("water_table", lambda: Site([LAYER], water_table=-1)),
        ("rayleigh_frequencies", lambda: Site([LAYER], rayleigh_frequencies=(0, 5))),
        ("outside", lambda: Site([LAYER]).layer_at(11)),
    ],
)
def test_bad_input_is_named(field, build):
    with pytest.raises(InputError, match=field):
        build()
