"""The force model: its coefficients and their estimates. The equations themselves are in `motion.compiled`."""
