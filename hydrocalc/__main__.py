"""`python -m hydrocalc` is the `hydrocalc` command."""

import sys

from hydrocalc.cli import main

if __name__ == "__main__":
    sys.exit(main())
