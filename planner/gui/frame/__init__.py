"""What surrounds the panes: the list of pages, the problems and the menus."""
