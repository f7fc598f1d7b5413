"""The inputs of a table's rows: the columns that each row fills, and the options for the rest.

Rows that fill the same columns make a *group*, since the engine takes whole columns.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.places import resolve_places
from absorpcli.errors import InputError
from absorpcli.inputs.columns import merge_moments, refuse
from absorpcli.inputs.modes import find_mode
from absorpcli.inputs.quantities import ENDS, QUANTITIES, RADIO
from absorpcli.inputs.times import as_datetime64
from absorpcli.logs import precedence
from absorpcli.logs.bad_rows import ColumnInDoubt, failing_rows
from absorpcli.logs.cell_formats import FileColumn
from absorpcli.logs.convert import (
    Converter,
    Magnitude,
    NumberMarks,
    magnitude_of,
    make_converter,
    shown_decimal_mark,
)
from absorpcli.logs.convert_dates import DateConverter
from absorpcli.logs.precedence import STAND_INS, with_parts
from absorpcli.logs.rows import Block, Rows

HALF_WAY_KM = 20_015.1  # round the earth
_PLACES = [name for name, quantity in QUANTITIES.items() if quantity.parts]
_RAY_INPUTS = ("hops", "height_km")
_SAME_PLACE_DEG = 1e-5  # our output has six decimals


class RowInputs:
    """Turns the blocks of one table into inputs.

    `sample` holds each column's distinct cells in the first block. `today` is the day that words
    such as "tomorrow" count from.
    """

    def __init__(
        self,
        rows: Rows,
        columns: Mapping[str, FileColumn],
        sample: Sequence[list[str]],
        options: Columns,
        today: float,
        skips_bad_rows: bool,
    ) -> None:
        self._columns = columns
        self._options = options
        self._headings = [heading.text for heading in rows.headings]
        self._holds_results = precedence.holds_results(rows)
        self._is_named_format = rows.is_named_format
        self.dates: DateConverter | None = None
        self.converters: dict[str, Converter] = {}
        for name, column in columns.items():
            if name == "date":
                self.converters[name] = self.dates = DateConverter(column, today)
            else:
                marks = NumberMarks(rows.delimiter, _decimal_mark(column, columns, sample))
                self.converters[name] = make_converter(column, marks, options, skips_bad_rows)

    def groups(self, block: Block) -> Iterator[tuple[Array, list[str]]]:
        """Yield the indices of each group of a block's rows, with the inputs that they fill."""
        optional = [name for name in self._columns if self._may_be_left_out(name)]
        patterns = np.zeros(block.size, np.intp)  # a bit for each optional column that is filled
        for bit, name in enumerate(optional):
            patterns += self._filled(block, name) << np.intp(bit)
        for pattern in dict.fromkeys(patterns.tolist()) if optional else [0]:
            blank = {name for bit, name in enumerate(optional) if not pattern >> bit & 1}
            # Any other blank column is read all the same, so that it raises its error.
            unread = {
                name
                for name in blank
                if name in (*RADIO, *_RAY_INPUTS) or self._stand_ins(name) - blank
            }
            names = [name for name in self._columns if name not in unread]
            yield np.flatnonzero(patterns == pattern), names

    def of(self, group: Block, names: list[str]) -> Columns:
        """Return a group's inputs: these columns, and the options that they leave open."""
        moments = self.converters["date"].convert(group) if "date" in names else {}
        in_file = with_parts([*names, *moments])
        following = precedence.following_from(in_file)
        unread = {"date", *following}
        if self._holds_results:
            unread |= precedence.following_from_options(self._options)

        columns: Columns = {}
        for name in names:
            if name not in unread:
                columns |= self.converters[name].convert(group)
        if self._shows_the_way_by_distance(in_file):
            distance_km = self.converters["distance_km"].convert(group)["distance_km"]
            columns["long_path"] = 1.0 * (distance_km > HALF_WAY_KM)
        columns = merge_moments(_with_minutes_in_hours(columns), moments)
        if moments:
            columns["date"] = as_datetime64(moments["date"])

        overruled = precedence.overruled_by(in_file) | following
        options = {
            name: values
            for name, values in self._options.items()
            if with_parts([_place_of(name) or name]).isdisjoint(overruled)
        }
        inputs = options | self._names_at_coordinates(group, columns) | columns
        return inputs | self._far_calls(group, inputs) | self._rough_places(group)

    def faults(
        self, group: Block, names: list[str], check: Callable[[Columns], object]
    ) -> Iterator[tuple[int, InputError]]:
        """Yield the index of each of a group's rows that cannot be read or fails the check.

        A column that fails is first searched by itself, for speed.
        """
        rows = np.arange(group.size)
        searched = set()
        while len(rows):
            try:
                self.of(group.rows(rows), names)
                break
            except ColumnInDoubt as error:
                raise error.at(error.column, int(rows[error.row or 0])) from None
            except InputError as error:
                name = error.column
            if name is None or name not in names or name in searched:
                break
            searched.add(name)
            cell_faults = dict(self._cell_faults(group, rows, self.converters[name]))
            yield from cell_faults.items()
            rows = np.setdiff1d(rows, list(cell_faults))
        yield from failing_rows(rows, lambda some: check(self.of(group.rows(some), names)))

    def _cell_faults(
        self, group: Block, rows: Array, converter: Converter
    ) -> Iterator[tuple[int, InputError]]:
        """Yield those of these rows whose cell cannot be read. Each distinct cell is tried once."""
        cells = converter.cells(group)
        first_rows = {cells[row]: row for row in reversed(rows.tolist())}
        distinct_rows = np.sort(list(first_rows.values()))
        failures = failing_rows(distinct_rows, lambda some: converter.convert(group.rows(some)))
        errors = {cells[row]: error for row, error in failures}
        return ((row, errors[cells[row]]) for row in rows.tolist() if cells[row] in errors)

    def _may_be_left_out(self, name: str) -> bool:
        """Whether some rows may go without this column's input."""
        if name in _RAY_INPUTS:
            return self._holds_results and "layer" in self._headings
        return name in RADIO or bool(self._stand_ins(name) - {name})

    def _filled(self, block: Block, name: str) -> Array:
        """Return which rows give this input."""
        at = self._columns[name].at
        if name in _RAY_INPUTS:  # for a ray that only `link` has, `oblique` picks its own
            return precedence.has_rays_of_oblique(block.cells(self._headings.index("layer")))
        if name == "mode" and "need_db" in self._options:  # which stands in for unknown modes
            cells = block.cells(at)
            known = set(filter(find_mode, set(cells)))
            return np.array([cell in known for cell in cells])
        return block.filled(at)

    def _stand_ins(self, name: str) -> set[str]:
        """Return the file's columns that a row may fill in place of this one."""
        return self._columns.keys() & STAND_INS.get(name, ())

    def _shows_the_way_by_distance(self, in_file: set[str]) -> bool:
        """Whether this is `link`'s output, where only the distance may tell of the long path."""
        is_link_output = "muf_mhz" in self._headings and in_file >= {*ENDS, "distance_km"}
        return is_link_output and "long_path" not in {*in_file, *self._options}

    def _names_at_coordinates(self, group: Block, columns: Columns) -> Columns:
        """Return the names and stations of the rows whose place a column gives.

        One that is named elsewhere holds on the rows that are at its place, as in our own output.
        In a named format the option says whose log it is, so it holds on every row.
        """
        kept: Columns = {}
        for place in _PLACES:
            lat, lon = QUANTITIES[place].parts
            if not columns.keys() >= {lat, lon}:
                continue
            for named in self._named_places(group, place):
                offset_deg = np.hypot(columns[lat] - named[lat], columns[lon] - named[lon])
                is_there = self._is_named_format | (offset_deg < _SAME_PLACE_DEG)
                for name in named.keys() & {f"{place}_name", f"{place}_station", f"{place}_area"}:
                    kept[name] = np.where(is_there, named[name], kept.get(name, ""))
        return kept

    def _far_calls(self, group: Block, inputs: Columns) -> Columns:
        """Return the calls beside the places at the far end of a station, which may know them."""
        headings = [heading.strip().lower() for heading in self._headings]
        for end, own_end in (("tx", "rx"), ("rx", "tx")):
            found = [each for each in (f"{end}_call", f"{end}_name", "call") if each in headings]
            if found and f"{end}_lat" in inputs and self._has_station(own_end, inputs):
                calls = [cell.strip() for cell in group.cells(headings.index(found[0]))]
                names = inputs.get(f"{end}_name", "")
                return {f"{end}_name": np.where(names == "", np.array(calls, object), names)}
        return {}

    def _has_station(self, end: str, inputs: Columns) -> bool:
        if end in inputs and inputs[end].size == 1:  # a keyword is still text
            inputs = resolve_places(end, [str(inputs[end].item())], beside=inputs)
        return bool(np.any(inputs.get(f"{end}_station", "") != ""))

    def _rough_places(self, group: Block) -> Columns:
        """Return which rows of our own output were placed roughly, as their notes alone tell."""
        if not (self._holds_results and "note" in self._headings):
            return {}
        notes = group.cells(self._headings.index("note"))
        is_rough = np.array(["rough_place" in note for note in notes], float)
        return {"rough_place": is_rough} if is_rough.any() else {}

    def _named_places(self, group: Block, place: str) -> Iterator[Columns]:
        """Yield the saved stations that our own output names for a place, and then its option."""
        if self._holds_results:
            from absorpcli.store.station_file import is_saved

            for heading in dict.fromkeys((place, f"{place}_name", "at")):
                if heading in self._headings and place not in self._columns:
                    for station in filter(is_saved, group.sample(self._headings.index(heading))):
                        yield resolve_places(place, [station], allow_file=False)
        if f"{place}_name" in self._options:
            yield self._options
        elif place in self._options and self._options[place].size == 1:  # a keyword is still text
            yield resolve_places(place, [str(self._options[place].item())])


def _place_of(name: str) -> str | None:
    """Return `tx` for `tx_name` or `tx_station`, and None for an input that no place brings."""
    place = name.partition("_")[0]
    return place if QUANTITIES[name].use == "derived" and place in _PLACES else None


def _decimal_mark(
    column: FileColumn, columns: Mapping[str, FileColumn], sample: Sequence[list[str]]
) -> str:
    """Return the decimal mark that a column shows, or else the other numbers, if that matters."""
    if magnitude_of(column) is not Magnitude.ANY:
        return ""
    numbers = [
        sample[other.at]
        for name, other in columns.items()
        if name not in ("date", "hour", *_PLACES)
    ]
    return shown_decimal_mark([sample[column.at]]) or shown_decimal_mark(numbers)


def _with_minutes_in_hours(columns: Columns) -> Columns:
    """Return the columns with any `minute` added to `hour`."""
    columns = dict(columns)
    minute = columns.pop("minute", None)
    if minute is not None and "hour" in columns:
        refuse(columns["hour"] % 1 > 0, "minute", "the hour has its own minutes; give them once")
        columns["hour"] = columns["hour"] + minute / 60
    return columns
