"""How the kernel is compiled."""

import zlib
from pathlib import Path
from typing import Any

from numba.extending import register_jitable

OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"arcp", "contract"}}
compiled: Any = register_jitable(forceinline=True, **OPTIONS)


def checksum() -> int:
    """Of the kernel's sources. numba's cache by itself watches only the file of the cached function."""
    folder = Path(__file__).parent
    sources = [*sorted(folder.glob("*.py")), folder.parent / "_arrays.py"]
    return zlib.crc32(b"".join(source.read_bytes() for source in sources))
