"""Apart from `certify/__init__.py`, so that every layer may import it."""

__version__ = "0.1.0"
