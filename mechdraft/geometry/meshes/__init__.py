"""Triangles: STL files, and the coarse meshes that pictures are made from."""
