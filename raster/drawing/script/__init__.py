"""The script language: `commands` is its table, `grammar` reads a row's usage, and `runner` runs a file."""
