"""Rolling bearings: catalogue, ISO 281 rating, selection and internal geometry."""
