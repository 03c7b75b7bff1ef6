"""From a notebook to its documents. The command line is the way in; nothing here is public."""
