"""Exact inputs, enclosures and the precision loop: what every proof is built from."""
