"""Rubber V-belts, and the sheaves, torque cams and roller ramps of a variator."""
