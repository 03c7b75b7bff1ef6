"""Tables as people save them: CSV, TSV, XLSX, XLS and ODS, in Italian or English conventions."""

from hydrocalc.io.tables._field import Field
from hydrocalc.io.tables._reader import read_table

__all__ = ["Field", "read_table"]
