"""The sun, the path, the magnetic field and the E layer, as functions of arrays."""
