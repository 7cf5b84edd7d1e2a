"""One colour per family of parts, in sRGB."""

PINION = (0.85, 0.55, 0.2)
WHEEL = (0.88, 0.75, 0.35)
SHAFT = (0.6, 0.63, 0.68)
SPACER = (0.45, 0.68, 0.45)
RING = (0.78, 0.8, 0.84)
ROLLING_ELEMENT = (0.8, 0.3, 0.25)
HOUSING = (0.3, 0.47, 0.65)
COVER = (0.42, 0.6, 0.76)
FASTENER = (0.25, 0.25, 0.28)
RUBBER = (0.1, 0.1, 0.1)
