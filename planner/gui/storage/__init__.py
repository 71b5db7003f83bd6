"""Opening, saving and autosaving the open project."""
