"""Telling how far a long calculation has got, in JupyterLab and on a build's console."""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from hydrocalc.io._notebook import PROGRESS_VARIABLE
from hydrocalc.report._session import is_interactive

_QUIET = 1.0  # s before anything is shown, and between updates


class Progress:
    """Call it with the share that is done. Quick work shows nothing, and nothing stays in the outputs."""

    def __init__(self, label: str) -> None:
        self._label, self._last = label, time.monotonic()
        self._bar: Any = None

    def __call__(self, share: float) -> None:
        if share < 1 and time.monotonic() < self._last + _QUIET:
            return
        self._last = time.monotonic()
        if file := os.environ.get(PROGRESS_VARIABLE):
            with suppress(OSError):
                Path(file).write_text(f"{self._label} {share:.0%}" if share < 1 else "", encoding="utf-8")
        elif self._bar and share >= 1:
            self._bar.close()
        elif self._bar:
            self._bar.value = share
        elif share < 1 and is_interactive():
            from IPython.display import display
            from ipywidgets import FloatProgress

            self._bar = FloatProgress(share, max=1, description=self._label)
            display(self._bar, metadata={"hydrocalc": {"kind": "screen"}})
