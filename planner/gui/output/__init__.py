"""What leaves the window: Excel, CSV, paper and PDF."""

from planner.gui.output.actions import export_tables, output_actions

__all__ = ["export_tables", "output_actions"]
