"""Vectors, rotations and transforms. Nothing here knows of arms."""
