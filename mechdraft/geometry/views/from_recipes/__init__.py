"""Views and sections of turned and extruded parts, worked out from their recipes with no hidden-line run.

1. `traces` lists every curve of the picture that could be an edge.
2. `junctions` parts those curves where they meet, and sets a probe to either side of each piece.
3. `rays` finds the surface that is seen at each probe.
4. `lines` keeps a piece unless both its probes see one smooth surface.

All is in the view's own coordinates: right, up, and depth toward the viewer.
"""
