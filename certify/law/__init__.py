"""The limit law of the statistic under normality."""
