"""Solids and geometry checks. Every dimension comes from a design in `calc`."""
