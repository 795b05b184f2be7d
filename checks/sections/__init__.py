"""Cross-sections: shapes and their properties, the catalogue, names, and recognition from an outline."""

# ruff: noqa: F401

from checks.sections.catalogue.names import get_section, section_from_name
from checks.sections.catalogue.tables import families, standard_sections
from checks.sections.geometry.built_up import back_to_back, custom, outline_of, plated
from checks.sections.geometry.folded import folded
from checks.sections.geometry.shapes import angle, channel, chs, flat, i_section, rhs, round_bar, tee
from checks.sections.recognition.identification import Identified, identify
from checks.sections.section import Plate, Section
