"""The cable's equations, compiled."""
