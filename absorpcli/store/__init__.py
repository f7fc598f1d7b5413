"""Files in known formats: coefficients, maps, NOAA's and SILSO's figures; and writes that are never half done."""
