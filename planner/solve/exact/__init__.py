"""Proofs and lower bounds, by OR-Tools CP-SAT."""
