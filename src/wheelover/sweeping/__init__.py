"""Trials over a grid or a sample of particulars, loadings and weather, into one table."""
