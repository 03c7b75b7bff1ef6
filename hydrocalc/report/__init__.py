"""What a notebook shows and records: prose, equations, tables, figures, checks and the appendices."""

from hydrocalc._language import tr_data
from hydrocalc.io._parameters import BASES
from hydrocalc.report._checks import Check
from hydrocalc.report._report import Report
from hydrocalc.report._variants import Variants
from hydrocalc.report.glossary import column

__all__ = ["BASES", "Check", "Report", "Variants", "column", "tr_data"]
