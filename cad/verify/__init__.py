"""Geometry checks on meshes of the solids."""
