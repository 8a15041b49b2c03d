"""Names and values as the source would write them: from the program's DWARF, and a map of its memory."""
