"""EPANET input files: writing them, and reading them through the EPANET toolkit."""

from hydrocalc.io.epanet._notes import Note
from hydrocalc.io.epanet._read import EpanetModel, read_inp
from hydrocalc.io.epanet._write import InpFile, to_inp

__all__ = ["EpanetModel", "InpFile", "Note", "read_inp", "to_inp"]
