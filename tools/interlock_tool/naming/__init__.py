"""Names and values as the source would write them: from the program's DWARF, and a map of its memory."""

# Code that serves the user's; a report looks past it for the line to blame.
LIBRARY = ("user/libc/", "user/include/", "user/check/", "lib/")
