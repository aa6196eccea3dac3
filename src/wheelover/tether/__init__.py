"""The cable of a tethered vehicle in steady flow. It shares nothing with the ship models."""
