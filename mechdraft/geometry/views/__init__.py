"""Views and sections of shapes, as lines and arcs. `edges.py` chooses between the recipes and the kernel."""
