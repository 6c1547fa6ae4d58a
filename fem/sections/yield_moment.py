"""First yield of a reinforced rectangle, by plane sections and Yuasa et al.'s equation 3."""

from sdof.errors import InputError

_STEEL_MODULUS = 2.058e8
_PEAK_STRAIN = 0.002
_CRUSHING_STRAIN = 0.0035


def concrete_yield_moment(
    width: float,
    depth: float,
    concrete_strength: float,
    bar_area: float,
    cover: float,
    yield_strength: float,
    compression: float,
) -> float:
    """The moment about mid-depth when the tension bars yield, or the concrete crushes if that comes first."""
    peak_stress = 0.98 * 0.85 * concrete_strength
    yield_strain = yield_strength / _STEEL_MODULUS
    lever = depth / 2 - cover

    def resultants(stage: float) -> tuple[float, float]:
        # Compression is positive. Up to stage 1 the bars are at yield and the face's strain rises to
        # crushing; from there to 2 the face stays at crushing and the bars unload.
        face = -yield_strain + min(stage, 1.0) * (_CRUSHING_STRAIN + yield_strain)
        far_bars = -yield_strain + max(stage - 1.0, 0.0) * (_CRUSHING_STRAIN + yield_strain)
        curvature = (face - far_bars) / (depth - cover)
        near, far = (
            bar_area * yield_strength * max(-1.0, min(1.0, strain / yield_strain))
            for strain in (face - curvature * cover, far_bars)
        )
        upper, lower = _stress_integrals(face), _stress_integrals(face - curvature * depth)
        force = peak_stress * width * (upper[0] - lower[0]) / curvature
        strain_moment = peak_stress * width * (upper[1] - lower[1]) / curvature
        centre = face - curvature * depth / 2
        return force + near + far, (strain_moment - centre * force) / curvature + (near - far) * lever

    low, high = 1e-6, 1.99
    if not resultants(low)[0] < compression < resultants(high)[0]:
        kind = "compression" if compression > 0 else "tension"
        raise InputError(f"the axial {kind} of {abs(compression):.0f} kN alone is more than the section carries")
    for _ in range(32):
        middle = (low + high) / 2
        low, high = (middle, high) if resultants(middle)[0] < compression else (low, middle)
    return resultants(high)[1]


def _stress_integrals(strain: float) -> tuple[float, float]:
    """∫σ dε and ∫σε dε from zero, for σ = x(2 − x) with x = ε/0.002, level past its peak and nil in tension."""
    ratio = max(strain, 0.0) / _PEAK_STRAIN
    if ratio <= 1:
        first, second = ratio**2 - ratio**3 / 3, 2 * ratio**3 / 3 - ratio**4 / 4
    else:
        first, second = ratio - 1 / 3, ratio**2 / 2 - 1 / 12
    return first * _PEAK_STRAIN, second * _PEAK_STRAIN**2
