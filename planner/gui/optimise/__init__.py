"""Optimise: the goal, the run and its progress."""
