"""Panes that explain a plan."""
