"""Trials: fixed orders, and measurements of the track that they give."""
