"""The former home of `factor_error`."""

from absorpcli.fitting.group_stats import factor_error as factor_error
