"""Machine elements, shared by every machine kind."""
