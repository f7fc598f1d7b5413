# A station for absorpcli's --tx, --rx and --at.
format: 1
at: EN80
power_w: 5.0
mode: ft8
antenna: dipole:12m:45deg
ground: good
noise: rural
sending_offsets_db:
  40m: -3.5
  20m: 1.2
hearing_offsets_db:
  80m: -12.0
  6m: 4.0
