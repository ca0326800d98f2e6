"""Proved eigenvalues, p-values and critical values for the BHEP normality test."""

__version__ = "0.1.0"
