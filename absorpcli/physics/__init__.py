"""The sun, the path, the magnetic field, the E and F2 layers and the noise, as functions of arrays."""
