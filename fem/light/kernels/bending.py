"""A station's moment against its curvature, as the members' materials in OpenSees have it."""

from sdof.compiling import helper
from sdof.units import FloatArray

# A law is a row: three corners of (curvature, moment) in the positive sense, three in the negative one, and these.
STIFFNESS, DEGRADATION, LOOPS_FROM = 12, 13, 14
# `LOOPS_FROM` names the corner up to which a station follows its skeleton back, or else says that it hardens.
FROM_CRACKING, FROM_YIELD, KINEMATIC = 0, 1, -1
# A state is a row too. Each pair after the first is for the positive sense and for the negative one: the largest
# curvature so far, the slope of unloading from there, and the curvature at no moment that reloading starts from.
CURVATURE, MOMENT, PEAKS, SLOPES, STARTS, HAS_LOOPS, STATE_SIZE = 0, 1, 2, 4, 6, 8, 9


@helper
def _skeleton(law: FloatArray, side: int, curvature: float) -> tuple[float, float]:
    """The moment and the slope. The last slope goes on past the last corner."""
    at = 6 * side
    if curvature <= law[at]:
        return law[at + 1] / law[at] * curvature, law[at + 1] / law[at]
    if curvature > law[at + 2]:
        at += 2
    slope = (law[at + 3] - law[at + 1]) / (law[at + 2] - law[at])
    return law[at + 1] + slope * (curvature - law[at]), slope


@helper
def _reloading_start(state: FloatArray, side: int) -> float:
    """Like all that follows, with the signs turned so that the station bends towards `side`."""
    sign = 1 - 2 * side
    if sign * state[MOMENT] > 0:
        return state[STARTS + side]
    return sign * (state[CURVATURE] - state[MOMENT] / state[SLOPES + 1 - side])


@helper
def moment_at(law: FloatArray, state: FloatArray, curvature: float) -> tuple[float, float]:
    """The moment and the slope, after bending straight from the state to this curvature."""
    side = 1 if curvature < state[CURVATURE] else 0
    sign = 1 - 2 * side
    reached, change, moment = sign * curvature, abs(curvature - state[CURVATURE]), sign * state[MOMENT]
    if law[LOOPS_FROM] == KINEMATIC:
        slope = (law[3] - law[1]) / (law[2] - law[0])
        bound = law[6 * side + 1] + slope * (reached - law[6 * side])
        elastic = moment + law[STIFFNESS] * change
        return (sign * elastic, law[STIFFNESS]) if elastic < bound else (sign * bound, slope)
    peak = state[PEAKS + side]
    if not state[HAS_LOOPS] or reached >= peak:
        moment, slope = _skeleton(law, 1 if curvature < 0 else 0, abs(curvature))
        return (-moment if curvature < 0 else moment), slope
    start = _reloading_start(state, side)
    if moment <= 0 and reached <= start:
        return sign * (moment + state[SLOPES + 1 - side] * change), state[SLOPES + 1 - side]
    aim = _skeleton(law, side, peak)[0] / (peak - start)
    aimed, elastic = aim * (reached - start), moment + state[SLOPES + side] * change
    return (sign * elastic, state[SLOPES + side]) if moment > 0 and elastic < aimed else (sign * aimed, aim)


@helper
def commit(law: FloatArray, state: FloatArray, curvature: float, moment: float) -> None:
    if law[LOOPS_FROM] != KINEMATIC:
        side = 1 if curvature < state[CURVATURE] else 0
        state[STARTS + side] = _reloading_start(state, side)
        reached = (1 - 2 * side) * curvature
        if reached > state[PEAKS + side]:
            at = 6 * side + 2 * int(law[LOOPS_FROM])
            state[SLOPES + side] = law[at + 1] / law[at] * (law[at] / reached) ** law[DEGRADATION]
            state[PEAKS + side], state[HAS_LOOPS] = reached, 1.0
    state[CURVATURE], state[MOMENT] = curvature, moment
