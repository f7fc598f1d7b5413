"""`spots`: a station's signal reports set against the predictions. Start at `scores.py`."""
