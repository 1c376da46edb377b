"""A whole solver: cells, fluxes, convolutions and explicit steps. Start with `cells.py`."""
