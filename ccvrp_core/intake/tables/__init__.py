"""From a sheet of cells to headers, matched columns and the rows that count."""
