"""What is believed of the response model's coefficients before a ship's logs are seen."""

from wheelover.identification.flight_fit import Prior

# The linear terms centre on a merchant hull of middling fullness, by the regressions of Yoshimura and Masumoto (2011).
# The rest centre on round figures of the size that free-running tanker models show.
RESPONSE_PRIORS = {
    "helm_turn": Prior(1.0, 0.6),
    "drift_turn": Prior(4.0, 0.4),
    "yaw_damping": Prior(2.0, 0.4),
    "yaw_drag": Prior(0.5, 0.7, high=500),
    "yaw_cross": Prior(3.0, 0.7, high=500),
    "helm_drift": Prior(0.12, 0.3),
    "turn_drift": Prior(0.45, 0.2),
    "drift_damping": Prior(0.7, 0.3),
    "drift_drag": Prior(1.2, 0.4),
    "drift_cross": Prior(0.5, 0.7),
    "neutral_rudder_deg": Prior(0.0, 1.5, logarithmic=False),
    "wash": Prior(1.2, 0.25, logarithmic=False, low=0, high=3),
    "stall": Prior(0.15, 0.7),
    "surge_lag": Prior(16.0, 0.6, high=500),
    "turn_loss": Prior(1.6, 0.25),
    "helm_loss": Prior(0.04, 1.0),
}
