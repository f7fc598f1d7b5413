"""From checked columns, through defaults, cases and a model, to result columns."""
