"""The commands. NumPy and Rich load only once one runs, so that help and errors come at once."""
