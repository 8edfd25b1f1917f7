"""Views and sections of shapes, as lines and arcs. `sight.py` chooses between the recipes and the kernel."""
