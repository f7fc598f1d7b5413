"""Absorption, the rays and the signal. Each model takes cases and its constants, and reads nothing else."""
