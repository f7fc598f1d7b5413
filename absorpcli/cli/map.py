from absorpcli.cli.options import PREDICTING, RADIO, SUN, Options, takes

_WHEN = ("month", "date", "hour", "utc_offset")


@takes(*_WHEN, "tx", "long_path", "region", "step_deg", *SUN, "freq_mhz", *RADIO, "full", *PREDICTING, without="x")
def map(options: Options) -> None:
    """Absorption over the globe, or where a station is heard.

    It shows one moment, in UTC unless --tz says otherwise. With no options: now, straight up, on 10 MHz. With --tx
    it shows the chance of an opening instead, by default on 20m. A pipe gets the rows of predict or link.

    \b
    Examples:
      absorpcli map --freq 10 --xray X2 --plot flare.png
      absorpcli map --tx JO62 --freq 40m --mode cw --region 30,-30,72,50 --step 1
    """
    from absorpcli.cli.mapping import MapRun

    MapRun(options).write()
