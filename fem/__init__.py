"""Soil and structure mechanics. The names in `__all__` are the public ones."""

from fem.analysis.coefficient_profile import CoefficientProfile
from fem.analysis.options import ModelOptions
from fem.analysis.result import Result, SectionResult, StoreyDrift
from fem.analysis.stepping import DynamicOptions
from fem.analysis.vtu import write_time_series, write_vtu
from fem.bare_frame.modes import frame_period
from fem.ground import Deconvolution, GroundResponse, deconvolve, site_response
from fem.mesh.automatic import MeshOptions, build_mesh
from fem.mesh.gmsh import MemberGroup, read_gmsh, write_gmsh
from fem.mesh.mesh import Mesh
from fem.sections import ConcreteSection, PipeSection, Reinforcement
from fem.soil.curves import RambergOsgood, TabulatedCurves
from fem.soil.site import Bedrock, Layer, Site
from fem.structure.frame import Frame, Member, Tank
from fem.structure.grid import Piles, Storey, grid_frame

__all__ = [
    "Bedrock",
    "CoefficientProfile",
    "ConcreteSection",
    "Deconvolution",
    "DynamicOptions",
    "Frame",
    "GroundResponse",
    "Layer",
    "Member",
    "MemberGroup",
    "Mesh",
    "MeshOptions",
    "ModelOptions",
    "Piles",
    "PipeSection",
    "RambergOsgood",
    "Reinforcement",
    "Result",
    "SectionResult",
    "Site",
    "Storey",
    "StoreyDrift",
    "TabulatedCurves",
    "Tank",
    "build_mesh",
    "deconvolve",
    "frame_period",
    "grid_frame",
    "read_gmsh",
    "site_response",
    "write_gmsh",
    "write_time_series",
    "write_vtu",
]
