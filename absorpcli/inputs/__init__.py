"""The quantities that set a case, and how numbers, dates, clocks and places are written."""
