"""The OpenSees solver, and the plug-in for users' own models. The names in `__all__` are the public ones."""

from fem.opensees.plugin.loads import AppliedCoefficients
from fem.opensees.plugin.members import PluginMember
from fem.opensees.plugin.plugin import Plugin
from fem.opensees.plugin.steps import Steps
from fem.solvers.opensees.loader import OpenSeesUnavailableError, load_opensees

__all__ = [
    "AppliedCoefficients",
    "OpenSeesUnavailableError",
    "Plugin",
    "PluginMember",
    "Steps",
    "load_opensees",
]
