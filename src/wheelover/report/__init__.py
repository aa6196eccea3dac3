"""Results as words, tables, JSON and plots."""
