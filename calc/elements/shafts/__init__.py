"""Stepped shafts: form, finite elements and DIN 743 strength."""
