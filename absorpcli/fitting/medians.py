"""The former home of the robust deviation."""

from absorpcli.fitting.outliers import ROBUST_DEVIATIONS as ROBUST_DEVIATIONS
from absorpcli.fitting.outliers import robust_deviation as robust_deviation
