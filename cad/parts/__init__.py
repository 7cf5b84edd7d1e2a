"""Dimensions in, solid out."""
