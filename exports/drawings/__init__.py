"""Production drawings of shafts. They are laid out once, as marks on paper, and written as DXF and as PDF."""
