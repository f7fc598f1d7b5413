# A coefficient table for absorpcli's --coefficients. null marks what was not measured, _se a standard error.
format: 1
source: "absorpcli fit of observations: 6 observations"

station: {name: "observations", lat: 34.6241, lon: -5.4779}
clock: {utc_offset: 0}
geometry:
  earth: curved
  height_km: 110
  path: {tx_lat: 52.5, tx_lon: 13, rx_lat: 15, rx_lon: -17, freq_mhz: [14.1]}

measured:
  freq_mhz: [2.74842]  # equivalent vertical frequencies, here and below
  main_freq_mhz: 2.74842
  rz: [50, 50]
  distance_km: 4937
  hours:
    jan: null
    feb: null
    mar: null
    apr: null
    may: null
    jun: ["10:00", "14:00"]
    jul: null
    aug: null
    sep: null
    oct: null
    nov: null
    dec: null

preferred: scaled

# L = a (1 + b Rz)
hourly:
  uncertainty: 0.4326
  freq_mhz: 2.74842
  hours: ["10:00", "12:00", "14:00"]
  a_db:
    #     10:00  12:00  14:00
    jan: null
    feb: null
    mar: null
    apr: null
    may: null
    jun: [46.81, 51.86, 49.32]
    jul: null
    aug: null
    sep: null
    oct: null
    nov: null
    dec: null
  b_per_1000:
    #     10:00  12:00  14:00
    jan: null
    feb: null
    mar: null
    apr: null
    may: null
    jun: [ 3.54,  3.54,  3.54]
    jul: null
    aug: null
    sep: null
    oct: null
    nov: null
    dec: null
  a_db_se:
    #     10:00  12:00  14:00
    jan: null
    feb: null
    mar: null
    apr: null
    may: null
    jun: [ 0.02,  0.03,  0.04]
    jul: null
    aug: null
    sep: null
    oct: null
    nov: null
    dec: null

# ITU-R P.533 times one factor
scaled:
  uncertainty: 0
  factor: 1.5
  factor_se: 0
  fv_mhz: [3.1944451, 3.1944451]
