"""One search on several machines, and showing what it has found."""
