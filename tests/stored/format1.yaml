format: 1
source: Made-up numbers under every key that `fit` writes.
station: {name: Stored, lat: 37, lon: 140}
clock: {utc_offset: 0}
geometry:
  earth: curved
  height_km: 110
  path: {tx_lat: 35, tx_lon: 140, rx_lat: 39, rx_lon: 140, hops: 1, height_km: 110, freq_mhz: [4.5]}
measured:
  freq_mhz: [2]
  main_freq_mhz: 2
  rz: [0, 150]
  distance_km: 445
  hours: {jan: ["23:00", "06:00"], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
preferred: hourly
hourly:
  uncertainty: 0.2
  freq_mhz: 2
  hours: ["23:00", "00:00"]
  a_db: {jan: [30, 40], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
  b_per_1000: {jan: [5, 2.5], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
  a_db_se: {jan: [1, null], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
  b_per_1000_se: {jan: [1, null], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
zenith:
  uncertainty: 0.2
  lag_minutes: 10
  lag_minutes_se: 2
  laws:
    - freq_mhz: 2
      months: {jan: [50, 1, 80, 0.5], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
      months_se: {jan: [1, 0.1, 1, null], feb: null, mar: null, apr: null, may: null, jun: null,
           jul: null, aug: null, sep: null, oct: null, nov: null, dec: null}
cycle:
  uncertainty: 0.2
  freq_mhz: 2
  break_rz: 80
  break_rz_se: 5
  lines:
    - {cos_chi: 1, a_db: [40, 50], b_per_1000: [5, 2], a_db_se: [1, 2], b_per_1000_se: [1, 1]}
    - {cos_chi: 0.6, a_db: [20, 25], b_per_1000: [5, 2], a_db_se: [1, 2], b_per_1000_se: [1, 1]}
scaled:
  uncertainty: 0.3
  factor: 2
  factor_se: 0.1
  fv_mhz: [2, 2]
