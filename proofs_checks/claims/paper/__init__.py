"""The statements of the paper, a module for each result."""
