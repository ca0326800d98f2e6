"""One call for each command, and results that can print and plot themselves.

The docstrings of the names in `certify.__all__` are their manual, and the tests run their examples.
"""
