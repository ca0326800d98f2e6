"""Eigenfunctions, the null space and the kernels, at exact points."""
