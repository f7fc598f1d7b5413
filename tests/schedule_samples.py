"""Made-up lists of transmissions, in the layouts of HFCC, EiBi, Winlink and Pat."""

import json
from pathlib import Path


def hfcc_row(
    khz=9600,
    times="1800 1900",
    site="ASC",
    kw=250,
    bearing=65,
    slew=0,
    antenna=218,
    days="1234567",
    dates="290326 251026",
    mode="D",
    design="",
    broadcaster="ZZZ",
):
    return (
        f"{khz:>5} {times} {'46,47':30} {site:3} {kw:>4} {bearing:<7} {slew:>3} {antenna:>3} "
        f"{days:7} {dates} {mode} {design:>5} {'Eng':10} ZZZ {broadcaster} ZZZ  9001"
    )


def hfcc(*rows):
    return "\n".join(["; A26 ALL 01-mar-2026", ";FREQ STRT STOP CIRAF ZONES", *rows, ""])


HFCC_SITES = """;         01-Mar-2026 SITE.TXT REFERENCE TABLE
ASC Ascension                      G   07S54 014W23
NOR Nørrestad                      DNK 55N30 09E45
"""
HFCC_BROADCASTERS = """;         01-Mar-2026 BROADCAST.TXT REFERENCE TABLE
ZZZ Radio Example
"""
HFCC_ANTENNAS = """;         01-Mar-2026 ANTENNA.TXT REFERENCE TABLE
218 A curtain
"""


def eibi(*rows):
    header = "kHz:75;Time(UTC):93;Days:59;ITU:49;Station:201;Lng:49;Target:62;Remarks:135;P:35;"
    return "\n".join([header + "Start:60;Stop:60;", *rows, ""])


EIBI_README = """A made-up table of codes.
D) Codes used.
   I)   Language codes.
   II)  Country codes.
   IV)  Transmitter-site codes.

   I) Language codes.
   -CW   Morse
   D     German: spoken here and there (1m)          [deu]
   E     English (2m)                                [eng]

   II) Country codes.
   AUT  Austria
   FJI  Fiji
   G    United Kingdom

   III) Target-area codes.
   E  - East

   IV) Transmitter site codes.
   ASC: Ascension Island, 07S54-14W23
   AUT: Mühlfeld 48N00-16E30 except:
        k-Kleinort 47N 30'36"-13E15'18" (2x10kW)
        K-Großort 47N00-15E00
        n-Nirgends
   FJI: e-Eastside 17S00-179W00
        w-Westside 17S00-179E00
   G:   s-Southfield 51N00-01W00
   XUU: Unknown site
"""


def channel(hz=7101500, modes="VARA 2750", hours="00-23"):
    return {"SupportedModes": modes, "Gridsquare": "EM73", "Frequency": hz, "OperatingHours": hours}


def gateways(*channels, call="Q4ZZZ", lat=33.8, lon=-84.4):
    gateway = {"Callsign": call, "Latitude": lat, "Longitude": lon, "GatewayChannels": channels}
    return json.dumps({"Gateways": [gateway]})


PAT_HEADER = "callsign  [gridsq] dist   Az  mode(s)   dial freq   center freq   url\n"
PAT = """\
Q4ZZZ     [EM73TT] 812    224 VARA_2750         7.100.00 MHz   7.101.50 MHz varahf:///Q4ZZZ?freq=7100
Q9ZZZ-10  [EN52WB] 901    290 ARDOP 2000       14.105.00 MHz  14.106.50 MHz ardop:///Q9ZZZ-10
"""


def written(**texts):
    """Write each text to a file of that name, in Latin-1 as the lists are, and return the names."""
    for name, text in texts.items():
        Path(name).write_text(text, encoding="latin-1")
    return list(texts)
