"""One module for each format, with `write(graph, stream)`."""
