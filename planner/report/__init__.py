"""Pages for paper, PDF and PNG."""
