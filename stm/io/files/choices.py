"""The choices with which one table is read: those that the user types now, over those of a mapping."""

import codecs
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stm.base import limits
from stm.base.errors import Fault, InputError, quote
from stm.base.numbers import decimal_marks
from stm.io.files.beam import single_column
from stm.io.files.mapping import TEXT_KEYS, FieldOf, SavedColumn, SavedMapping, load_mapping
from stm.io.files.overrides import superseded_fields
from stm.io.files.saved_columns import Headers
from stm.io.opening import read_bytes
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.layout import position_of
from stm.io.tables.sources.workbooks import XLS_SIGNATURE, ZIP_SIGNATURE, open_workbook

ToSave = Callable[[], SavedMapping]
"""Describes the choices with which a table was read. It is called only to save them, since it may open the file."""


@dataclass
class Choices:
    """How to read a table.

    Args:
        columns: The header, letter or number of a field's column, by field.
        ignore: The same for the columns that are only carried through.
        fields: The values that hold for every row, by field.
        texts: The sheet, encoding and decimal mark, where they are given.
    """

    columns: dict[str, str] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        columns: Mapping[str, str | int] | None,
        ignore: Iterable[str | int] | int | None,
        fields: Mapping[str, object] | None,
        **texts: object,
    ) -> "Choices":
        """Gather the reader's options.

        Args:
            columns, ignore, fields: As the attributes, or None.
            **texts: `sheet`, `encoding` and `decimal`, each of which may be None.

        Returns:
            The choices, all as text.
        """
        return cls(
            {name: str(address) for name, address in (columns or {}).items()},
            [str(ignore)] if isinstance(ignore, str | int) else list(map(str, ignore or ())),
            {name: str(value) for name, value in (fields or {}).items()},
            {key: str(texts[key]) for key in TEXT_KEYS if texts.get(key) is not None},
        )


def _sheet_names(content: bytes) -> list[str]:
    try:
        return list(open_workbook(content))
    except Exception:  # The reader reports a damaged workbook.
        return []


def _is_unicode(content: bytes) -> bool:
    """Tell whether a text shows beyond doubt that it is in no code page."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return True
    return not content.isascii() and content.decode(errors="ignore").encode() == content


class Reading:
    """One table's reading, from the user's choices to those that can be saved.

    Args:
        typed: The choices that are given with this run. They win over the mapping's.
        mapping: The mapping file, if there is one.
        source: The table's file, or None for a DataFrame.
        field_of: Recognises the fields of this kind of table.

    Attributes:
        choices: All the choices. The mapping's columns are named by their headers until `locate` has found them.

    Raises:
        InputError: The mapping cannot be read, or its sheet or encoding does not suit the file.
    """

    def __init__(self, typed: Choices, mapping: Path | None, source: Path | None, field_of: FieldOf) -> None:
        self._typed = typed
        self._path = mapping
        self._source = source
        self._field_of = field_of
        self._saved = load_mapping(mapping, field_of) if mapping else SavedMapping()
        typed_columns = set(map(field_of, typed.columns))
        typed_fields = {single_column(name, value, "flag").field for name, value in typed.fields.items()}
        self._overridden = superseded_fields(typed_fields)
        self._columns = {
            name: saved for name, saved in self._saved.columns.items() if field_of(name) not in typed_columns
        }
        texts = self._texts_that_apply()
        self._taken = [f"{key} = {quote(text)}" for key, text in texts.items()]
        self._by_place = {position_of(address) for address in (*typed.columns.values(), *typed.ignore)}
        headers = {name: saved.header or saved.column for name, saved in self._columns.items()}
        self.choices = Choices(headers | typed.columns, typed.ignore, typed.fields, texts | typed.texts)

    def error(self, message: str) -> InputError:
        """Make an error that blames the mapping.

        Args:
            message: What does not fit.

        Returns:
            The error, for the caller to raise.
        """
        return InputError(
            f"The mapping {self._path} does not fit this table. Edit it, or save a new one.\n{message}", "mapping"
        )

    def _texts_that_apply(self) -> dict[str, str]:
        """The mapping's sheet is passed over for a text file, and its encoding for a workbook."""
        texts = {key: text for key, text in self._saved.texts.items() if key not in self._typed.texts}
        if self._source is None or texts.keys() <= {"decimal"}:
            return {key: text for key, text in texts.items() if key == "decimal"}
        if not self._source.is_file():  # A pipe can be read only once.
            return texts
        content = read_bytes(self._source, limits.FILE_BYTES)
        texts.pop("encoding" if content.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)) else "sheet", None)
        if texts.get("sheet", "").isdigit() and texts["sheet"] not in map(str.strip, _sheet_names(content)):
            raise self.error(f"sheet: no sheet is named {quote(texts['sheet'])}. A mapping gives the sheet's name.")
        if "encoding" in texts and "utf" not in codecs.lookup(texts["encoding"]).name and _is_unicode(content):
            raise self.error(f"encoding is {texts['encoding']}, but the file is Unicode text. Remove that line.")
        return texts

    def locate(self, headers: Headers) -> None:
        """Find the mapping's columns in the table, and put their addresses into `choices`.

        Args:
            headers: The table's headers.

        Raises:
            InputError: A header is gone or no longer unique, or the mapping gives a column twice. One error lists all.
        """
        typed = self._typed
        typed_positions = {headers.typed(address, self._field_of(name)) for name, address in typed.columns.items()}
        typed_positions |= set(map(headers.typed, typed.ignore))
        self.choices.columns = dict(typed.columns)
        self.choices.ignore = list(typed.ignore)
        names: dict[int, str] = {}
        faults: list[Fault] = []
        for name, saved in [*self._columns.items(), *(("", saved) for saved in self._saved.ignore)]:
            key = f"columns.{name}" if name else "ignore"
            try:
                position, description = headers.find(saved, key)
            except InputError as error:
                if not (name and self._field_of(name) in self._overridden):
                    faults += error.faults
                continue
            if (earlier := names.setdefault(position, key)) != key:
                faults.append(Fault(key, f"Both {earlier} and {key} give the column {description}."))
            elif position not in typed_positions:
                self._take(name, saved, position, description, headers)
        if faults:
            raise self.error("\n".join(fault.message for fault in faults))

    def _take(self, name: str, saved: SavedColumn, position: int, description: str, headers: Headers) -> None:
        if saved.column:
            self._by_place.add(position)
        if not name:
            self.choices.ignore.append(headers.address(position))
            self._taken.append(f"ignore {description}")
            return
        self.choices.columns[name] = headers.address(position, self._field_of(name))
        if self._field_of(name) not in self._overridden:
            self._taken.append(f"{name} from {description}")

    def check_decimal(self, numeric_columns: Iterable[Column]) -> None:
        """Refuse a decimal mark from the mapping that the table no longer uses, since 1.250 would be read as 1250.

        Args:
            numeric_columns: The table's columns of numbers.

        Raises:
            InputError: Their numbers prove the other mark.
        """
        mark = self._saved.texts.get("decimal")
        if mark is None or "decimal" in self._typed.texts:
            return
        if decimal_marks([column.text for column in numeric_columns]) == {"." if mark == "," else ","}:
            raise self.error(f"decimal is {quote(mark)}, but the table's numbers have the other mark.")

    def check_rivals(self, headers: Headers, chosen: Mapping[int, str], fields: Sequence[str]) -> None:
        """Refuse a column that names a field which the mapping takes from another, since it may be the newer one.

        Args:
            headers: The table's headers.
            chosen: The field of each column that was chosen, by position.
            fields: The field that each column names, or '' for none.

        Raises:
            InputError: There is such a column, and the mapping does not list it as replaced.
        """
        mapped = set(map(self._field_of, self._columns)) - self._overridden
        for position, (header, name) in enumerate(zip(headers.texts, fields, strict=True)):
            if name in mapped and position not in chosen and header not in self._saved.replaced:
                raise self.error(
                    f"columns.{name} gives another column, but the table has the column {quote(header)} too. "
                    "Remove that line to read this column, or list its header under 'replaced'."
                )

    def add_fields(self, headers: Headers, fields: Sequence[str]) -> None:
        """Put the mapping's values for every row into `choices`, unless the user has typed others.

        Args:
            headers: The table's headers.
            fields: The field that each column is read as, or '' for none.

        Raises:
            InputError: A value would replace a column that the mapping does not list as replaced.
        """
        typed_columns = set(map(self._field_of, self._typed.columns))
        values = {}
        for name, value in self._saved.fields.items():
            superseded = superseded_fields({self._field_of(name)})
            if self._field_of(name) in self._overridden or superseded & typed_columns:
                continue
            for header, column_field in zip(headers.texts, fields, strict=True):
                is_replaced_anyway = header in self._saved.replaced or column_field in self._overridden
                if column_field in superseded and not is_replaced_anyway:
                    raise self.error(
                        f"fields.{name} is {quote(value)} for every row, but the table has the column {quote(header)}. "
                        "Remove that line to read the column, or list the header under 'replaced'."
                    )
            values[name] = value
            self._taken.append(f"{name} = {quote(value)} in every row")
        self.choices.fields = values | self._typed.fields

    @property
    def notes(self) -> list[str]:
        """What was taken from the mapping, for the user. There is no note without a mapping."""
        return [f"From the mapping {self._path}: {'; '.join(self._taken) or 'nothing'}."] if self._path else []

    def to_save(self, headers: Headers, chosen: Mapping[int, str], fields: Sequence[str] = ()) -> SavedMapping:
        """Describe the choices with which the table has been read, so that they outlive edits of it.

        Args:
            headers: The table's headers.
            chosen: The field of each column that was chosen, by position. It is empty for an ignored one.
            fields: The field that each column is read as. It is needed only for a table of beams.

        Returns:
            The content of a mapping file, with the sheet's name in the place of its number.
        """
        names = {self._field_of(name): name for name in self.choices.columns}
        columns = {position: headers.saved(position, position in self._by_place) for position in chosen}
        superseded = superseded_fields(set(map(self._field_of, self.choices.fields)))
        texts = dict(self.choices.texts)
        if self._source is None:
            texts = {key: text for key, text in texts.items() if key == "decimal"}
        elif texts.get("sheet", "").isdecimal():
            sheets = [name.strip() for name in _sheet_names(read_bytes(self._source, limits.FILE_BYTES))]
            texts["sheet"] = texts["sheet"] if texts["sheet"] in sheets else sheets[int(texts["sheet"]) - 1]
        return SavedMapping(
            columns={names[name]: columns[position] for position, name in chosen.items() if name},
            ignore=[columns[position] for position, name in chosen.items() if not name],
            fields=self.choices.fields,
            replaced=[
                headers.texts[position]
                for position, name in enumerate(fields)
                if name in superseded or (name and name in chosen.values() and position not in chosen)
            ],
            texts=texts,
        )
