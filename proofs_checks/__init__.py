"""Independent checks of the engine and of the paper."""
