# The built-in estimate of the smoothed sunspot number, on today's (version 2) scale: the sum over
# cycles of A x^3 / (exp(x^2) - c), with x = max(0, 12 (t - t0) / b) and t the decimal year.
source: >-
  The cycle shape of Hathaway, Wilson and Reichmann (1994), fitted to the smoothed sunspot number of
  WDC-SILSO, Royal Observatory of Belgium, and for the rest of cycle 25 to NOAA SWPC's forecast

rz_per_ssn: 0.706  # Zurich number over version 2 number, 1972-1980
years: [1954, 2030]
c: 0.71
cycles:
  #   A       t0  b months
  - [553.0, 1954.07, 45.25]  # 19
  - [305.3, 1963.76, 61.76]  # 20
  - [451.3, 1976.15, 48.17]  # 21
  - [428.9, 1986.28, 45.74]  # 22
  - [349.2, 1996.09, 54.35]  # 23
  - [209.4, 2008.92, 49.30]  # 24
  - [277.8, 2019.85, 52.15]  # 25
