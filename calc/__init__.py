"""All engineering. Nothing here loads the CAD kernel."""
