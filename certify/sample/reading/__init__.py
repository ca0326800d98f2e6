"""A user's data, from bytes to cells to the table that is tested."""
