"""Results as pictures, drawn by matplotlib."""
