# The factor by which a magnetic storm changes foF2. docs/method.md has the equations.
source: >-
  The storm model of Araujo-Pradere, Fuller-Rowell and Codrescu (2002), with the constants of the
  International Reference Ionosphere. The rules for the forcing are our own.

forcing:
  # ap for Kp 0, 0+, 1-, 1 and so on up to 9
  ap: [0, 2, 3, 4, 5, 6, 7, 9, 12, 15, 18, 22, 27, 32, 39, 48,
       56, 67, 80, 94, 111, 132, 154, 179, 207, 236, 300, 400]
  intervals: 8         # of three hours, counting the current one
  fewest_for_mean: 4
  per_mean_ap: 17.7    # the sum of the weights in the published filter
  # With fewer values, the highest stands for its typical past: base + per_highest_ap ap
  base: 150
  per_highest_ap: 6
  highest: 3000

calm_forcing: 200   # up to here the factor is 1
storm_forcing: 300  # from here on it is the polynomial, and between the two it is linear

pole_lat_deg: 78.5
pole_lon_deg: -68.2

# The year has eight steps from the spring equinox, which is this day of the year.
north_spring_day: 82
south_spring_day: -90
days_per_step: 45.6

# Geomagnetic latitude, step, and the polynomial in the forcing from its constant upward.
# The rows at -10 are the other hemisphere's, for latitudes under 10.
polynomials:
  - [-10, 0, 1, 0, 0, 0]
  - [-10, 1, 1.0258, 7.14e-05, -1.46e-08, 0]
  - [-10, 2, 1, 0, 0, 0]
  - [-10, 3, 1.0258, 7.14e-05, -1.46e-08, 0]
  - [-10, 4, 1, 0, 0, 0]
  - [-10, 5, 1.0478, -1.37e-05, 0, 0]
  - [-10, 6, 1.0136, -9.17e-05, 1.16e-08, 0]
  - [-10, 7, 1.0478, -1.37e-05, 0, 0]
  - [10, 0, 1, 0, 0, 0]
  - [10, 1, 1.0478, -1.37e-05, 0, 0]
  - [10, 2, 1.0136, -9.17e-05, 1.16e-08, 0]
  - [10, 3, 1.0478, -1.37e-05, 0, 0]
  - [10, 4, 1, 0, 0, 0]
  - [10, 5, 1.0258, 7.14e-05, -1.46e-08, 0]
  - [10, 6, 1, 0, 0, 0]
  - [10, 7, 1.0258, 7.14e-05, -1.46e-08, 0]
  - [30, 0, 1.0103, -4.1e-05, -1.67e-08, 3.04e-12]
  - [30, 1, 1.0543, -0.000166, 2.25e-08, 0]
  - [30, 2, 1.077, -0.000321, 9.86e-08, -9.44e-12]
  - [30, 3, 1.0543, -0.000166, 2.25e-08, 0]
  - [30, 4, 1.0103, -4.1e-05, -1.67e-08, 3.04e-12]
  - [30, 5, 0.99927, 0.000136, -1.62e-08, 0]
  - [30, 6, 0.96876, 0.000229, -9.42e-08, 9.32e-12]
  - [30, 7, 0.99927, 0.000136, -1.62e-08, 0]
  - [50, 0, 1.0777, -0.000281, 3.97e-08, 0]
  - [50, 1, 1.0971, -0.000308, 4.32e-08, 0]
  - [50, 2, 1.0971, -0.000389, 1.17e-07, -1.07e-11]
  - [50, 3, 1.0971, -0.000308, 4.32e-08, 0]
  - [50, 4, 1.0777, -0.000281, 3.97e-08, 0]
  - [50, 5, 1.1134, -0.00019, 3.13e-08, 0]
  - [50, 6, 1.0237, 4.76e-05, -8.04e-08, 1.09e-11]
  - [50, 7, 1.1134, -0.00019, 3.13e-08, 0]
  - [70, 0, 1.0945, -0.000291, 3.45e-08, 0]
  - [70, 1, 1.0248, -0.000207, 2.58e-08, 0]
  - [70, 2, 1.0703, -0.00028, 3.91e-08, 0]
  - [70, 3, 1.0248, -0.000207, 2.58e-08, 0]
  - [70, 4, 1.0945, -0.000291, 3.45e-08, 0]
  - [70, 5, 1.1622, -0.00033, 4.76e-08, 0]
  - [70, 6, 1.1393, -0.000404, 1.13e-07, -1.01e-11]
  - [70, 7, 1.1622, -0.00033, 4.76e-08, 0]
  - [90, 0, 1.0945, -0.000291, 3.45e-08, 0]
  - [90, 1, 1.0248, -0.000207, 2.58e-08, 0]
  - [90, 2, 1.0703, -0.00028, 3.91e-08, 0]
  - [90, 3, 1.0248, -0.000207, 2.58e-08, 0]
  - [90, 4, 1.0945, -0.000291, 3.45e-08, 0]
  - [90, 5, 1.1622, -0.00033, 4.76e-08, 0]
  - [90, 6, 1.1393, -0.000404, 1.13e-07, -1.01e-11]
  - [90, 7, 1.1622, -0.00033, 4.76e-08, 0]
