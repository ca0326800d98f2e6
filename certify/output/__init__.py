"""Tables, JSON, certificates and plots. It formats and draws what it is handed."""
