"""The β at which two families have the same eigenvalue."""
