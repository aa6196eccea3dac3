"""Scripts that measure the figures in docs/validation.md. Run them with `python -m benchmarks`."""
