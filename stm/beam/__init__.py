"""What the user describes of one shear span."""

from stm.beam.complete import ElasticBeam, StrutBeam
from stm.beam.description import DRAWN, GEOMETRY, GEOMETRY_RULE, Beam, BeamFields, assumed_geometry, of_assumed_plates
from stm.beam.materials import E_STEEL, bar_name, web_property

__all__ = [
    "DRAWN",
    "E_STEEL",
    "GEOMETRY",
    "GEOMETRY_RULE",
    "Beam",
    "BeamFields",
    "ElasticBeam",
    "StrutBeam",
    "assumed_geometry",
    "bar_name",
    "of_assumed_plates",
    "web_property",
]
