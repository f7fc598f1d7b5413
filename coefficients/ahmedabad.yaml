# Vertical (A1) absorption at Ahmedabad, 1972-1980: monthly medians of the round trip, up and down.
# docs/reference.md explains every key; docs/method.md gives the evidence for each inference.
format: 1
source: >-
  K. M. Kotadia, D. B. Patel and K. G. Jani, "Solar-Terrestrial Predictions in regard to
  Ionospheric Absorption of Radio Waves", Indian Journal of Radio & Space Physics 15 (1986) 85-91

station: {name: Ahmedabad, lat: 23.0, lon: 72.6}
clock: {utc_offset: 5}                   # inferred: the paper does not name its clock
geometry: {earth: flat, height_km: 125}  # Eq. 8; the height is inferred from the worked example

measured:
  freq_mhz: [1.8, 2.2, 2.5]
  main_freq_mhz: 2.2
  rz: [0, 200]  # the records start at 10, and the paper tabulates its lines from 0
  hours:
    jan: ["09:00", "17:00"]
    feb: ["09:00", "17:00"]
    mar: ["08:00", "17:00"]
    apr: ["08:00", "17:00"]
    may: ["08:00", "17:00"]
    jun: ["08:00", "17:00"]
    jul: ["08:00", "17:00"]
    aug: ["08:00", "17:00"]
    sep: ["08:00", "16:00"]
    oct: ["08:00", "17:00"]
    nov: ["08:00", "17:00"]
    dec: ["09:00", "17:00"]

preferred: hourly

# Eq. 2: L = a (1 + b Rz). null is a cell that the paper leaves blank.
hourly:
  freq_mhz: 2.2
  uncertainty: 0.10
  hours: ["08:00", "09:00", "10:00", "11:00", "12:00", "13:00", "14:00", "15:00", "16:00", "17:00"]
  a_db:  # Table 1
    #     08 h  09 h  10 h  11 h  12 h  13 h  14 h  15 h  16 h  17 h
    jan: [null, 15.6, 19.7, 23.8, 27.5, 28.8, 25.7, 20.6, 16.9, 10.9]
    feb: [null, 15.0, 21.7, 26.3, 29.6, 30.6, 28.7, 27.0, 19.5, 14.9]
    mar: [13.4, 18.5, 24.9, 29.6, 35.1, 36.0, 33.1, 28.1, 22.4, 15.3]
    apr: [16.2, 24.2, 31.9, 36.2, 41.2, 40.4, 35.9, 26.6, 23.4, 14.7]
    may: [17.1, 25.8, 32.1, 40.0, 44.2, 43.6, 39.2, 32.5, 34.9, 18.8]
    jun: [18.3, 24.4, 31.0, 36.5, 41.6, 40.9, 35.9, 29.6, 23.5, 15.3]
    jul: [15.1, 24.1, 28.9, 32.8, 37.5, 37.1, 32.5, 26.5, 21.8, 17.4]
    aug: [16.1, 22.1, 29.8, 34.3, 37.9, 38.0, 32.9, 26.9, 22.4, 20.5]
    sep: [17.9, 23.3, 29.1, 34.8, 39.4, 36.7, 39.7, 31.5, 28.6, null]
    oct: [16.8, 23.6, 27.3, 32.3, 34.8, 31.2, 30.6, 26.3, 21.2, 14.7]
    nov: [18.2, 20.6, 26.3, 30.2, 32.1, 33.0, 27.6, 23.2, 18.4, 11.4]
    dec: [null, 16.1, 18.5, 22.0, 22.7, 23.9, 24.2, 21.0, 15.3, 10.0]
  b_per_1000:  # Table 2
    #     08 h  09 h  10 h  11 h  12 h  13 h  14 h  15 h  16 h  17 h
    jan: [null,  5.0,  4.6,  4.0,  3.1,  2.1,  2.4,  3.7,  4.1,  6.3]
    feb: [null,  7.0,  5.1,  3.8,  2.8,  2.1,  2.4,  2.9,  3.1,  1.2]
    mar: [ 7.1,  6.4,  5.6,  4.9,  3.0,  2.8,  3.4,  3.9,  4.5,  3.4]
    apr: [ 8.0,  4.8,  4.7,  4.3,  2.8,  3.3,  4.5,  6.7,  5.3,  6.2]
    may: [ 6.3,  3.3,  4.0,  2.5,  1.1,  1.0,  1.4,  3.1,  4.5,  2.5]
    jun: [ 3.9,  3.3,  2.8,  1.9,  0.6,  0.8,  2.1,  2.9,  3.4,  3.2]
    jul: [ 6.4,  3.7,  3.4,  2.8,  1.1,  1.3,  3.0,  4.1,  4.6,  3.2]
    aug: [ 5.7,  4.5,  3.8,  2.8,  1.8,  1.9,  3.7,  5.4,  6.0,  3.0]
    sep: [ 2.6,  3.7,  3.7,  2.4,  1.3,  1.8,  0.5,  1.8,  0.7, null]
    oct: [ 3.6,  2.4,  3.0,  2.9,  2.2,  4.4,  3.1,  4.0,  3.1,  4.6]
    nov: [ 3.0,  4.0,  4.1,  3.0,  2.3,  1.7,  3.6,  2.8,  3.2,  5.3]
    dec: [null,  3.5,  4.8,  5.7,  5.4,  4.2,  3.2,  3.3,  3.5,  4.7]

errata:
  - table: a_db
    month: may
    hour: "16:00"
    printed: 34.9
    corrected: 24.9
    reason: The hours on either side read 32.5 and 18.8, and Table 3 implies about 25.

# Eqs. 1 and 6 with Table 3: L = L0 cos^n chi.
zenith:
  uncertainty: 0.10
  lag_minutes: 0
  laws:
    - freq_mhz: 1.8
      months:
        #        Rz 0         Rz 100
        #     L0 dB      n  L0 dB      n
        jan: [40.73,  0.84, 45.80,  0.57]
        feb: [40.33,  0.91, 49.35,  0.68]
        mar: [44.25,  1.10, 50.00,  0.43]
        apr: [49.38,  0.85, 52.20,  0.44]
        may: [45.74,  0.92, 50.41,  0.56]
        jun: [37.67,  1.03, 44.53,  0.66]
        jul: [39.03,  0.94, 47.96,  0.88]
        aug: [35.74,  1.46, 59.41,  0.49]
        sep: [39.87,  0.75, 48.96,  0.73]
        oct: [38.37,  0.63, 57.36,  0.61]
        nov: [44.20,  0.93, 55.29,  0.65]
        dec: [37.15,  0.75, 48.68,  0.58]
    - freq_mhz: 2.2
      months:
        #        Rz 0         Rz 100
        #     L0 dB      n  L0 dB      n
        jan: [37.58,  0.88, 39.70,  0.49]
        feb: [34.72,  0.81, 43.87,  0.69]
        mar: [37.42,  0.90, 50.17,  0.76]
        apr: [40.67,  1.08, 55.05,  0.86]
        may: [42.28,  1.17, 49.87,  0.81]
        jun: [39.41,  1.24, 45.03,  0.84]
        jul: [36.03,  1.23, 44.63,  0.83]
        aug: [36.09,  1.01, 46.29,  0.68]
        sep: [38.67,  0.74, 45.32,  0.62]
        oct: [35.55,  0.60, 48.95,  0.71]
        nov: [40.76,  0.84, 48.44,  0.62]
        dec: [29.39,  0.58, 47.58,  0.77]
    - freq_mhz: 2.5
      months:
        #        Rz 0         Rz 100
        #     L0 dB      n  L0 dB      n
        jan: [33.34,  0.70, 40.33,  0.61]
        feb: [33.11,  0.80, 40.95,  0.62]
        mar: [32.54,  0.78, 49.32,  0.73]
        apr: [36.34,  0.98, 51.39,  0.76]
        may: [37.58,  0.90, 46.45,  0.72]
        jun: [33.97,  0.99, 41.75,  0.79]
        jul: [32.67,  1.01, 42.05,  0.87]
        aug: [33.65,  0.96, 41.74,  0.64]
        sep: [34.08,  0.77, 44.27,  0.68]
        oct: [33.12,  0.51, 45.37,  0.64]
        nov: [33.07,  0.57, 43.31,  0.58]
        dec: [27.64,  0.45, 39.51,  0.59]

# Eqs. 3 and 4: the annual mean L = a (1 + b Rz), up to the break and above it.
cycle:
  freq_mhz: 2.2
  uncertainty: 0.10
  break_rz: 110
  lines:
    - {cos_chi: 1.0, a_db: [34.4, 49.5], b_per_1000: [4.3, 0.26]}
    - {cos_chi: 0.6, a_db: [22.75, 28.30], b_per_1000: [4.4, 1.7]}

# Eq. 5, which the paper takes from K. Rawer, Wireless Engineer 29 (1952) 289, for Slough:
# L = a (1 + b Rz) cos^n chi sec i / (f + fL)^2.
rawer: {a_db_mhz2: 430, b_per_1000: 3.5, n: 0.75}
