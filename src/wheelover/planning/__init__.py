"""Planners: each searches for orders, and flies them before it answers."""
