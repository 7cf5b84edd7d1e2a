"""How a shaft is made: its tolerances, heat treatment, stock and operations."""
