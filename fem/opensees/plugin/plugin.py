"""Our soil, members, seismic coefficients and retry ladder in a model that the user builds."""

import math
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from fem.members.kinds import MemberKind
from fem.model.coefficient_profile import CoefficientProfile
from fem.notices import Notice
from fem.opensees.plugin.boundaries import hold_fixed_nodes_in_place, set_static_boundaries
from fem.opensees.plugin.capture import captured
from fem.opensees.plugin.earlier_pushes import remember_sway
from fem.opensees.plugin.host import Host, require_tag
from fem.opensees.plugin.layout import Layout
from fem.opensees.plugin.loads import AppliedCoefficients, apply_profile
from fem.opensees.plugin.member_line import Side, line_layout, node_distances
from fem.opensees.plugin.members import PluginMember, define_member
from fem.opensees.plugin.own_elements import OwnElementGauge, chain_of
from fem.opensees.plugin.soil import define_soil, slackened
from fem.opensees.plugin.steps import Constraints, Kind, Steps, run_steps
from fem.opensees.plugin.supports import is_held, support_notices
from fem.opensees.plugin.watching import Watch
from fem.results.result import Result
from fem.sections import Section
from fem.soil.site import Layer, Site
from fem.solvers.opensees.loader import load_opensees
from fem.structure.frame import Member, Point
from fem.validation import require_between, require_positive
from sdof.errors import ConvergenceError, InputError
from sdof.units import FloatArray

_MAX_STEPS = 10_000_000


class Plugin:
    """Adds to the 2D model in this process's OpenSees domain, in kN, m, s and t, and never wipes it.

    Its own tags count up from `first_tag`, by default from 900,000,000.
    """

    def __init__(self, *, first_tag: int | None = None) -> None:
        self._ops = load_opensees()
        self._host = Host(self._ops, first_tag)
        self._soils: dict[int, Layer] = {}
        self._watch = Watch(self._ops)
        self._patterns_to_raise: list[int] = []
        self._warned: set[str] = set()
        self._for_result: list[str] = []

    def soil(self, layer: Layer, *, tag: int | None = None) -> int:
        """Define a layer's plane-strain material, with its density, and return the tag. It is nonlinear at once."""
        self._host.require_plane()
        tag = self._host.new_tag() if tag is None else require_tag("tag", tag)
        define_soil(self._host, tag, layer)
        self._soils[tag] = layer
        return tag

    def member(
        self,
        nodes: Sequence[int],
        section: Section,
        *,
        axial: float | Sequence[float] | None = None,
        load: float = 0.0,
        tags: Sequence[int] | None = None,
        model: MemberKind = "bilinear",
        name: str | None = None,
        outside: Side | None = None,
        pile: bool = False,
        pinned: bool = False,
    ) -> PluginMember:
        """Define a straight member from joint to joint through `nodes`, with its mass but not its weight.

        `axial` (tension positive; one value, or one per node) sets a yield moment that the section does not
        give; a "fibre" `model` needs none. `load` is a floor load in kPa that counts as mass. `tags` are for the
        elements. `outside` is the face that has a section's outside bars. A `pile` may be `pinned` at its head.
        """
        self._host.require_plane()
        nodes = [require_tag("nodes", node) for node in nodes]
        require_between(0, 1e4, "kPa", load=load)
        distances = node_distances(self._ops, nodes)
        line = Member(self._watch.new_name(name), *self._ends(nodes), section, load, pile, pinned)
        gauge = define_member(self._host, line, nodes, distances, model=model, outside=outside, axial=axial, tags=tags)
        return self._watch.add(gauge)

    def watch(
        self,
        elements: Sequence[int],
        section: Section,
        *,
        load: float = 0.0,
        name: str | None = None,
        outside: Side | None = None,
        pile: bool = False,
        pinned: bool = False,
    ) -> PluginMember:
        """Take your own elements, from joint to joint, for a member with this section. The model is not changed.

        List any rotational springs that are its hinges too. The other arguments are those of `member`.
        """
        self._host.require_plane()
        chain = chain_of(self._ops, elements)
        distances = node_distances(self._ops, chain.nodes)
        line = Member(self._watch.new_name(name), *self._ends(chain.nodes), section, load, pile, pinned)
        with captured():
            gauge = OwnElementGauge(self._ops, line, line_layout(line, distances, "fibre", outside), chain)
        member = self._watch.add(gauge)
        self.leave_unchecked(elements)  # Its springs are accounted for, though they are not among its elements.
        return member

    def leave_unchecked(self, elements: Iterable[int]) -> None:
        """Say that these elements, such as rigid links, are meant to belong to no member."""
        self._watch.unchecked.update(elements)

    def start_soil_at_rest(self, *, constraints: Constraints = None) -> None:
        """Let soil that was just put on settled nodes begin unstrained, and hold the model where it stands.

        What the removed soil and the supports carried becomes constant loads, so supports may then be changed.
        """
        ops = self._ops
        if not self._soils:
            raise InputError("there is no soil of this plug-in to start at rest")
        self._require_held()
        with slackened(self._host, self._soils):
            ops.reactions()
            self._host.add_pattern("Constant", {node: ops.nodeReaction(node) for node in ops.getNodeTags()})
            self._run("Static", [0.0], constraints, None)

    def set_static_boundaries(self, *, constraints: Constraints = None) -> None:
        """Fix the soil's base where it stands, and let its sides sway but not rise. Tied sides stay tied.

        What the sides' horizontal supports carried becomes constant loads, so nothing moves.
        """
        self._host.require_plane()
        set_static_boundaries(self._host)
        self._run("Static", [0.0], constraints, None)

    def apply_coefficients(
        self,
        profile: CoefficientProfile,
        *,
        factor: float = 1.0,
        surface: float = 0.0,
        frame_nodes: Iterable[int] | None = None,
        on_top: bool = False,
    ) -> AppliedCoefficients:
        """Add a load pattern that reaches `factor` times the profile, on all masses, at load factor 1.

        `surface` is the y of the ground surface. Unless `frame_nodes` lists the structure's, nodes of plane
        elements are soil, and other nodes with three freedoms are frame. `on_top` says that the load is meant to add
        to coefficients applied before.
        """
        self._host.require_plane()
        applied = apply_profile(self._host, profile, factor, surface, frame_nodes, on_top)
        self._warn(applied.warnings)
        self._for_result += applied.warnings
        self._patterns_to_raise.append(applied.pattern)
        return applied

    def run_static(
        self,
        steps: int = 5,
        *,
        constraints: Constraints = None,
        after_step: Callable[[], None] | None = None,
    ) -> Steps:
        """Raise the load factor by 1. This replaces the analysis objects; `constraints` chooses the handler."""
        require_between(1, _MAX_STEPS, steps=steps)
        patterns = self._patterns_to_raise
        self._require_held()
        notices = support_notices(Layout(self._ops)) if patterns else ()
        self._warn(notices)
        self._for_result += notices
        self._patterns_to_raise = []
        done = self._run("Static", [1 / steps] * steps, constraints, after_step)
        for pattern in set(patterns).intersection(self._ops.getPatterns()):
            if self._ops.getLoadFactor(pattern) == 0:
                raise InputError("the coefficients were held at zero: call ops.loadConst before applying them")
        if patterns:
            remember_sway(self._ops)
        return replace(done, warnings=notices)

    def run_transient(
        self,
        duration: float,
        dt: float,
        *,
        constraints: Constraints = None,
        after_step: Callable[[], None] | None = None,
    ) -> Steps:
        """Advance by `duration` with Newmark's average acceleration, under the model's own damping and loads."""
        require_positive(duration=duration, dt=dt)
        require_between(0, _MAX_STEPS, "steps", **{"duration / dt": duration / dt})
        whole = max(0, math.ceil(duration / dt - 1e-6) - 1)
        sizes = [float(dt)] * whole + [float(duration - whole * dt)]
        return self._run("Transient", sizes, constraints, after_step)

    def record(self) -> None:
        """Take note of the members' forces. Call it after each step that you run with `ops.analyze`."""
        self._watch.read()

    def ductility(self, member: PluginMember) -> FloatArray:
        """The largest curvature ductility so far at each of a member's nodes."""
        if member not in self._watch.gauges:
            raise InputError("member: is not one that this plug-in defined")
        self.record()
        gauge = self._watch.gauges[member]
        self._warn((*self._unseen(), *gauge.notices()))
        return gauge.ductility()

    def start_record(self, site: Site, *, surface: float = 0.0, frame_nodes: Iterable[int] | None = None) -> None:
        """Take the present state for the dead load, and keep the extremes of all that follows for `result`."""
        self._watch.start_record(site, surface, frame_nodes)

    def result(self) -> Result:
        """The envelope since `start_record`, as every method returns one."""
        if not self._watch.record:
            raise InputError("there is no record: call start_record after the self-weight stage")
        self.record()
        result = self._watch.record.result()
        return replace(result, warnings=tuple(dict.fromkeys((*self._unseen(), *self._for_result, *result.warnings))))

    def _ends(self, nodes: Sequence[int]) -> tuple[Point, Point]:
        return tuple(self._ops.nodeCoord(nodes[0])), tuple(self._ops.nodeCoord(nodes[-1]))

    def _unseen(self) -> tuple[str, ...]:
        return (Notice("plugin-unrecorded", steps=self._watch.unseen_steps),) if self._watch.unseen_steps else ()

    def _require_held(self) -> None:
        if not is_held(Layout(self._ops)):
            raise InputError(str(Notice("plugin-not-held")))

    def _warn(self, notices: Iterable[str]) -> None:
        for notice in notices:
            if notice not in self._warned:
                self._warned.add(notice)
                warnings.warn(notice, stacklevel=3)

    def _run(
        self, kind: Kind, sizes: list[float], constraints: Constraints, after_step: Callable[[], None] | None
    ) -> Steps:
        def converged() -> None:
            self.record()
            if after_step:
                after_step()

        self.record()
        hold_fixed_nodes_in_place(self._host)
        try:
            return run_steps(self._host, kind, sizes, constraints, converged)
        except ConvergenceError:
            if self._watch.record:
                self._for_result.append(Notice("plugin-stopped-short", reached=self._ops.getTime()))
            raise
