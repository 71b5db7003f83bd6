"""Our own optimiser."""
