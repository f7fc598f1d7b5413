"""Files in known formats: coefficients, sunspot numbers, downloads, and writes that are never half done."""
