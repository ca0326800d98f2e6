"""Whole grids of parameters, computed in parallel into a file from which a run can resume."""
