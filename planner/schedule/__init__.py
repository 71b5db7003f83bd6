"""A schedule, its measures and objectives, and the independent checker."""
