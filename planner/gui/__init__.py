"""The window: the only place with widgets and threads of Qt."""
