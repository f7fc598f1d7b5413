"""From observations to a coefficient table: arrays in, a table out."""
