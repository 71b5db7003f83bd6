"""The Compare pane: methods side by side, trade-offs, parameter studies and random shops."""
