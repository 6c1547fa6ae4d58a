"""Ramberg-Osgood soil in the user's model."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from fem.opensees.plugin.host import Host
from fem.opensees.plugin.layout import Layout
from fem.soil.backbone import backbone_points, require_usable_backbone
from fem.soil.site import Layer
from fem.solvers.opensees.builder.soil import SLACK, define_backbone_soil
from sdof.errors import InputError


def define_soil(host: Host, tag: int, layer: Layer) -> None:
    name = f"soil {layer.name}".rstrip()
    soil = layer.ramberg_osgood
    if soil is None:
        raise InputError(f"{name}: has no curves; for elastic soil use OpenSees's ElasticIsotropic")
    require_usable_backbone(soil, name)
    with host.defining(f"{name}, material {tag}"):
        define_backbone_soil(
            host.ops, tag, backbone_points(soil), layer.shear_modulus, layer.poisson, float(layer.density)
        )
        _set_stage(host, tag, 1)


def _set_stage(host: Host, material: int, stage: int) -> None:
    """The stage holds for all copies of a material, later ones too, but is set only through an element."""
    ops = host.ops
    nodes = host.free_tags(4, ops.getNodeTags())
    (parameter,) = host.free_tags(1, ops.getParamTags() or ())
    # The stage goes to the first element that takes it, and a beam with a Parallel material takes anything.
    element = min(ops.getEleTags(), default=1) - 1
    freedoms = ops.getNDF()[0]
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for node, point in zip(nodes, ((0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)), strict=True):
        ops.node(node, *point)
    ops.element("quad", element, *nodes, 1.0, "PlaneStrain", material)
    ops.model("basic", "-ndm", 2, "-ndf", freedoms)
    ops.updateMaterialStage("-material", material, "-stage", stage, "-parameter", parameter)
    ops.remove("ele", element)
    for node in nodes:
        ops.remove("node", node)


@contextmanager
def slackened(host: Host, soils: Mapping[int, Layer]) -> Iterator[None]:
    """Within the block the soils are elastic and all but without shear stiffness."""
    ops = host.ops
    elements = list(Layout(ops).planes)

    def switch(stage: int, factor: float) -> None:
        for material, layer in soils.items():
            with host.defining(f"soil material {material}"):
                modulus = float(factor * layer.shear_modulus)
                ops.setParameter("-val", modulus, "-ele", *elements, "shearModulus", str(material))
                _set_stage(host, material, stage)

    try:
        switch(0, SLACK)
        yield
    finally:
        switch(1, 1.0)
