# How ionosonde readings pull foF2 away from the maps. docs/method.md has the equations.
source: Optimal interpolation, with constants that we fitted to ionosonde readings

# The likeness of two points that are t hours and d km apart is the sum of these three terms,
# each weight exp(-t / hours), times exp(-d / reach_km).
passing_weather: {weight: 0.37, hours: 3.6}
weekly_level: {weight: 0.38, hours: 165}
daily_error: {weight: 0.20, hours: 900}  # the maps' own error, which returns each day
daily_sharpness: 30                      # it is also multiplied by exp(-this sin^2(pi t / 24))
reach_km: 2000

reading_noise: 0.05    # a reading's own variance, on the scale of the likeness
largest_residual: 0.7  # of ln(measured / predicted), either way
