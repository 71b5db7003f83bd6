"""Opening files in the window: the import dialog, Update orders and the template."""
