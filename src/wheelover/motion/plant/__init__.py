"""The diesel-electric plant, solved with the hull as one system. Its equations are in `motion.compiled`."""
