"""Sweeps of options and rows of files, as blocks of cases."""
