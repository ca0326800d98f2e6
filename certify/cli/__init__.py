"""The commands, one module each. Only this package imports `proofs_checks`."""
