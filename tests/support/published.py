"""Check values from Kalinichenko (2017), and from separate programs that follow that method."""

# alteration °: t₁ s, t₂ s, wheel-over distance m
TURNS = {10: (14.781, 6.907, 89.5), 30: (31.294, 7.672, 216.3), 60: (55.040, 7.796, 381.2), 90: (78.671, 7.805, 593.3)}

# manoeuvre, condition, from m/s, to m/s, bands, cables, minutes
ELQUI = [
    ("crash-stop", "loaded", 7.31, 0, 10, 4.36, 4.06),
    ("crash-stop", "ballast", 7.42, 0, 10, 2.62, 2.38),
    ("coast", "loaded", 7.31, 3.0, 10, 13.35, 9.09),
    ("coast", "ballast", 7.42, 3.0, 10, 9.83, 6.65),
    ("accelerate", "loaded", 0, 6.5, 5, 8.34, 6.33),
    ("slow-down", "loaded", 7.31, 3.5, 10, 13.96, 9.34),
]

UELEN_TRIAL_M, UELEN_TRIAL_MIN = 1215, 4.9
