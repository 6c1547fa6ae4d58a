"""Following the members, and any record of the whole model, through the steps that the user runs."""

from collections.abc import Iterable
from types import ModuleType

import numpy as np

from fem.opensees.plugin.capture import captured
from fem.opensees.plugin.gauges import Gauge
from fem.opensees.plugin.layout import Layout
from fem.opensees.plugin.members import PluginMember
from fem.opensees.plugin.model_record import ModelRecord
from fem.soil.site import Site
from sdof.errors import InputError


class Watch:
    """`unseen_steps` counts the steps that OpenSees took between two readings."""

    def __init__(self, ops: ModuleType) -> None:
        self._ops = ops
        self.gauges: dict[PluginMember, Gauge] = {}
        self.unchecked: set[int] = set()
        self.record: ModelRecord | None = None
        self._last_commit = self.unseen_steps = 0

    def new_name(self, name: str | None) -> str:
        taken = {member.name for member in self.gauges}
        if name in taken:
            raise InputError(f"name: another member is called {name!r}")
        if self.record:
            raise InputError("the record has begun: declare every member before it")
        return name or next(name for number in range(1, len(taken) + 2) if (name := f"M{number}") not in taken)

    def add(self, gauge: Gauge) -> PluginMember:
        for other in self.gauges.values():
            if shared := set(gauge.elements).intersection(other.elements):
                raise InputError(f"elements: {min(shared)} belongs to member {other.line.name} already")
        if not self.gauges:
            self._last_commit = self._commit_count()
        member = PluginMember.of(gauge)
        self.gauges[member] = gauge
        return member

    def start_record(self, site: Site, surface: float, frame_nodes: Iterable[int] | None) -> ModelRecord:
        """Steps that ran unseen before it only led up to the dead load."""
        self.record = None
        self.read()
        self.unseen_steps = 0
        gauges = list(self.gauges.values())
        self.record = ModelRecord(Layout(self._ops), gauges, self.unchecked, site, surface, frame_nodes)
        return self.record

    def read(self) -> None:
        with captured():
            for gauge in self.gauges.values():
                gauge.read()
        commit = self._commit_count()
        if self.gauges:
            self.unseen_steps += max(0, commit - self._last_commit - 1)
        if self.record and commit != self._last_commit:
            self.record.note()
        self._last_commit = commit

    def _commit_count(self) -> int:
        return int(np.ravel(self._ops.domainCommitTag())[0])
