"""The operator: parameters, series, counts, roots, levels and what is built on them."""
