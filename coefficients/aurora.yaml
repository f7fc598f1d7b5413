# The auroral absorption that a magnetic storm adds. docs/method.md has the equations.
# This is no published law of absorption. It is a published flux of electrons, scaled to riometers.
source: >-
  The electrons are Eq. 8 of van de Kamp et al. 2016 (doi:10.1002/2015JD024212), seen at second
  hand. The morning peak is from the abstract of Hartz, Montbriand and Vogan 1963
  (doi:10.1139/p63-061). The rest is our own.

# The storm's strength is `a`, the mean ap of the last Kp.
intervals: 4        # of three hours, counting the current one. Fitted to riometers.
usual_ap: 7         # that of the usual day, for which P.533's auroral loss stands already
lone_share: 0.65    # with fewer Kp, a = usual_ap + lone_share (ap - usual_ap)

# The flux above 30 keV. Each {scale, power} stands for scale a^power.
electrons:
  # The plasmapause lies at L = plasmapause_l - plasmapause_slope ln a.
  plasmapause_l: 6.5257
  plasmapause_slope: 0.7430
  beyond_plasmapause: {scale: 2.2833, power: -0.22990}
  log_peak: {scale: 8.2091, power: 0.16255}
  inner_slope: {scale: 1.3754, power: 0.33042}
  outer_slope: {scale: 0.13334, power: 0.42616}
  flattening: {scale: 2.7563e-4, power: 2.6116}

# The loss one way, straight up, is db_per_root_flux times the root of that flux.
db_per_root_flux: 0.0011  # fitted to riometers, and corrected for their days being picked
# On a frequency f it is (at_mhz / (f + gyro_mhz))^2 times that.
at_mhz: 30
gyro_mhz: 1.5

# Through the day it goes as 1 + daily_swing cos(15 degrees (MLT - peak_hour)).
daily_swing: 0.7  # fitted to riometers
peak_hour: 8
pole_lat_deg: 78.5  # P.533's dipole
pole_lon_deg: -68.2

# Invariant latitudes. The loss fades out between the first two, or Kp 9 would reach the tropics.
none_below_deg: 40
whole_above_deg: 45
highest_deg: 85

uncertainty: 1.0  # a factor of two
noted_db: 1       # from here on a row has the note storm_absorption
