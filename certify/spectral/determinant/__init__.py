"""The Fredholm determinant, and the series that it shares with the limit law."""
