"""The search methods of the five papers, kept as their authors describe them."""
