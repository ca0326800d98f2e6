"""The lemmas that this project relies on and that are not in the paper."""
