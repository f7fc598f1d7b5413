"""From observations to a site's coefficients, and the scores of models against observations."""
