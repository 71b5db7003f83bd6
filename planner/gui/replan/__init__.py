"""The dialogs and commands of daily replanning."""
