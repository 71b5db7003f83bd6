"""One reader for each kind of file. Each gives `Grid`s and knows nothing of shops."""
