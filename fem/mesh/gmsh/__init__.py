"""Meshes from and for Gmsh."""

from fem.mesh.gmsh.groups import MemberGroup
from fem.mesh.gmsh.read import read_gmsh
from fem.mesh.gmsh.write import write_gmsh

__all__ = ["MemberGroup", "read_gmsh", "write_gmsh"]
