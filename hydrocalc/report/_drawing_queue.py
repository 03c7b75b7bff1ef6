"""In a build with a core to spare, a second process draws the figures while the kernel goes on calculating.

Each figure takes its place in the notebook empty, and is filled in at the end with the very SVG that the kernel
would have drawn. One that cannot be copied to that process is drawn in the kernel.
"""

import os
import pickle
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from hydrocalc._language import current, using
from hydrocalc.report._figures import to_svg
from hydrocalc.report._output import BLOCK_KEY

_SERVE = "from hydrocalc.report._drawing_queue import serve; serve()"
_courier = ThreadPoolExecutor(1)
_waiting: list[tuple[bytes, Future[str], Any, dict[str, Any]]] = []


def _packed(figure: Figure) -> bytes:
    """With the style and the language of this moment."""
    style = {key: mpl.rcParams[key] for key in mpl.rcParams if key != "backend"}
    return pickle.dumps((figure, style, current()))


def _drawn(packed: bytes) -> str:
    figure, style, edition = pickle.loads(packed)
    with mpl.rc_context(style), using(edition):
        return to_svg(figure)


def serve() -> None:
    """Answer each packed figure on the standard input with its SVG, or with nothing, until the kernel ends."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # nothing that is printed may get among the replies
    while True:
        packed, svg = pickle.load(sys.stdin.buffer), ""
        with suppress(Exception):  # the kernel then draws it, and reports any error
            svg = _drawn(packed)
        pickle.dump(svg, replies)
        replies.flush()


@cache
def _drawing_process() -> subprocess.Popen[bytes]:
    command, pipe = [sys.executable, "-P", "-c", _SERVE], subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)


def _ask(packed: bytes) -> str:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        process = _drawing_process()
        assert process.stdin and process.stdout
        pickle.dump(packed, process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)
    return ""


def takes(figure: Figure, block: dict[str, Any]) -> bool:
    """Show the figure's empty place and queue it, if it can be copied."""
    from IPython.display import display

    if figure.canvas.manager:  # made by pyplot, which a copy would start again
        return False
    try:
        packed = _packed(figure)
    except Exception:  # it holds a lambda, say
        return False
    place = display({"image/svg+xml": ""}, raw=True, display_id=True)
    _waiting.append((packed, _courier.submit(_ask, packed), place, block))
    return True


def finish() -> None:
    """Fill in every figure. The kernel draws, from the end of the queue, those that are not yet begun."""
    while _waiting:
        packed, answer, place, block = _waiting.pop()
        svg = "" if answer.cancel() else answer.result()
        place.update({"image/svg+xml": svg or _drawn(packed)}, metadata={BLOCK_KEY: block}, raw=True)
