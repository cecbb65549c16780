"""One module for each syntax, with `read(path, intake)`."""
