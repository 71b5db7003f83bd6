"""The week grid for shifts."""
