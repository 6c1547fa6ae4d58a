"""A boring log as it was recorded. Depths are in m, positive down from the hole's mouth."""

from dataclasses import dataclass

from response_seismic_coeff.inputs.survey.soil_names import SoilClass, soil_class

STANDARD_PENETRATION = 0.30
# A test that hardly moved scales to any N at all.
MAX_N_VALUE = 300.0
# The last test often begins at the bottom of the hole, and so lies up to this far under the last layer, in m.
LAST_TEST_REACH = 0.5


@dataclass(frozen=True)
class LoggedLayer:
    top: float
    bottom: float
    name: str

    @property
    def soil(self) -> SoilClass | None:
        return soil_class(self.name)


@dataclass(frozen=True)
class PenetrationTest:
    """`depth` is where it began. `penetration` is in m, and None where the log leaves it blank."""

    depth: float
    blows: float
    penetration: float | None

    @property
    def n_value(self) -> float:
        """Blows for 30 cm. With no penetration given, the blows as they stand."""
        if self.penetration is None or self.blows == 0:
            return min(self.blows, MAX_N_VALUE)
        return min(self.blows * STANDARD_PENETRATION / max(self.penetration, 1e-6), MAX_N_VALUE)

    @property
    def middle(self) -> float:
        penetration = STANDARD_PENETRATION if self.penetration is None else self.penetration
        return round(self.depth + min(penetration, STANDARD_PENETRATION) / 2, 4)


@dataclass(frozen=True)
class VelocityInterval:
    top: float
    bottom: float
    vs: float


@dataclass(frozen=True)
class BoringLog:
    """`name` is the file's, and `elevation` the mouth's. `skipped` are the depths of tests that give no blows.

    `water_levels` leave out the readings of a dry hole, and `dry_depth` is how deep those show it dry.
    `notes` say what was doubtful in the file, and `water_notes` what was so in its water levels.
    """

    name: str
    version: str
    layers: tuple[LoggedLayer, ...]
    tests: tuple[PenetrationTest, ...] = ()
    velocities: tuple[VelocityInterval, ...] = ()
    water_levels: tuple[float, ...] = ()
    elevation: float | None = None
    skipped: tuple[float, ...] = ()
    dry_depth: float | None = None
    notes: tuple[str, ...] = ()
    water_notes: tuple[str, ...] = ()

    @property
    def depth(self) -> float:
        return self.layers[-1].bottom

    @property
    def tests_below_layers(self) -> tuple[PenetrationTest, ...]:
        return tuple(test for test in self.tests if test.middle >= self.depth + LAST_TEST_REACH)

    @property
    def water_table(self) -> float | None:
        """The shallowest reading, which is the safe one for liquefaction and flotation."""
        return max(min(self.water_levels), 0.0) if self.water_levels else None
