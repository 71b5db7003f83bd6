"""Turning a shop into a schedule: timing, rules, the papers' methods, the optimiser and proofs."""
