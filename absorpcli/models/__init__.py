"""Absorption, the rays and the signal. A model takes cases and its constants, and reads no file."""
