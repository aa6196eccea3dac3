"""The ship file: its schema, reading and writing, and the bundled ships."""
