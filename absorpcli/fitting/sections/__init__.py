"""A module for each section of a coefficient table, which fits it to a log's records.

Each has one public function. It returns the section, with remarks for the report, or raises
`Unsupported`. The section's `uncertainty` is 0 until it has been cross-validated. Equation numbers
are those of Kotadia, Patel and Jani (1986).
"""
