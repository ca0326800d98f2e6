"""What the checks share: the normal form, Gaussian integrals, series and ball arithmetic."""
