"""From observations to a station's coefficients, and the scores of models against observations."""
