"""The two-panel SIR explorer, which several chapters share."""
