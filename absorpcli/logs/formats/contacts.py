"""A contact in a logbook, as a spot in one of its two directions."""

from typing import NamedTuple

from absorpcli.logs.formats import fields
from absorpcli.logs.formats.reader import End, Place, Spot


class Party(NamedTuple):
    """One of the two stations of a contact."""

    call: str
    place: Place | None
    power: str  # as it was typed
    report: str  # the one that this station's signal was given
    state: str = ""


class Contact(NamedTuple):
    """An exchange of reports between a logbook's keeper and another station."""

    unix_time: float
    freq_mhz: float
    mode: str
    logger: Party
    other: Party
    long_path: bool = False

    def spot(self, logger_end: End | None) -> Spot:
        """Return the logger's signal as it was heard, or for `rx` the other station's."""
        if logger_end == "rx":
            sender = self.other
            receiver = self.logger
        else:
            sender = self.logger
            receiver = self.other
        return Spot(
            unix_time=self.unix_time,
            tx_call=fields.call_sign(sender.call),
            rx_call=fields.call_sign(receiver.call),
            tx_place=sender.place,
            rx_place=receiver.place,
            freq_mhz=self.freq_mhz,
            mode=self.mode,
            power_w=fields.typed_power(sender.power),
            measured_db=fields.exchanged_report_db(sender.report, self.mode),
            long_path=self.long_path,
            tx_state=sender.state,
            rx_state=receiver.state,
        )
