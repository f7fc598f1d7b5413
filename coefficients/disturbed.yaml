# Flares and proton events. docs/method.md has the equations that these numbers enter.
# Every law is for one way, straight through the absorbing layer.
source: >-
  Fiori et al. 2022 (doi:10.1016/j.jastp.2022.105843); NOAA's D-RAP; Sauer and Wilkinson 2008; and a
  cut-off that joins the fits of Ogliore et al. 2001 and Neal et al. 2013, both seen at second hand

at_mhz: 30  # the riometers' frequency

flare:
  uncertainty: 0.5
  # fiori: slope F cos chi (30 / f)^power. The power is commonly quoted, but we have not seen its source.
  fiori_slope: 12080
  fiori_power: 1.24
  # drap: (HAF / f)^power / 2, with HAF = max(slope log F + offset, 0) cos^sun chi
  drap_slope: 10
  drap_offset: 65
  drap_sun: 0.75
  drap_power: 1.5

protons:
  uncertainty: 1.0  # a factor of two
  # scale sqrt(J(max(lowest_mev, cut-off))) (30 / f)^power
  day: {scale: 0.115, lowest_mev: 5.2}
  night: {scale: 0.020, lowest_mev: 2.2}
  power: 1.5
  twilight_deg: 10
  # The cut-off's rigidity: scale cos^4(latitude + shift) - offset
  rigidity_scale_gv: 15.062
  rigidity_offset_gv: 0.363
  shift_by_kp: [0, 0.38237, 0.057912]  # a polynomial, from the constant upward
  rest_mev: 938.272
  # The rest are our own assumptions.
  lowest_lat: 30
  highest_cutoff_mev: 500
  background_pfu: 1
  # The slope of log J in log E, where only J(10) is known
  slope_below_10_mev: -0.7
  slope_above_10_mev: -1.7
