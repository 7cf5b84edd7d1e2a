"""Shaft-hub joints: splines, press fits and keys."""
