"""The absorption models. Each takes cases and its coefficients, and reads nothing else."""
