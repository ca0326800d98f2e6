"""What defines one operator: β, the model, its families, weights, harmonics and pole criterion."""
