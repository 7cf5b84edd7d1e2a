"""One module to each kind, whose `draw(rng)` returns the TOML text of a random but realistic spec."""
