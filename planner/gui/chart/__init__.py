"""The Gantt chart, and planning by hand on it."""
