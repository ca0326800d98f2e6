"""The BHEP test on data: reading a table, the statistic and its p-value."""
