"""What every part needs: the build, the log's records, the terminal, and the options."""
