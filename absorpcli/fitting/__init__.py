"""Predictions set against observations: a site's fit, the models' scores, a station's offsets."""
