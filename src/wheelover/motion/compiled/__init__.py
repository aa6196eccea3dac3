"""The code that Numba compiles: the one integrator, and each nonlinear model's equations.

Inside, everything is SI and radians. Importing any module here imports Numba, so do that only where it is needed.
"""
