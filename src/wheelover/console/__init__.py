"""The local web console: a thin front on the same functions as the command line."""
