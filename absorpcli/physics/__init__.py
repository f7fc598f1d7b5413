"""The sun, the path, the magnetic field, the layers, noise and antennas, as functions of arrays."""
