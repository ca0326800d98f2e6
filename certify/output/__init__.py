"""Tables, JSON, certificates, plots and the report."""
