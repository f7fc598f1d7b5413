"""The commands. They import NumPy and Rich only once they run, so that help and errors come at once."""
