"""Users' own files, turned into input columns."""
