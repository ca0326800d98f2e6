"""Each result as a table, JSON, CSV or LaTeX, and as a certificate."""
