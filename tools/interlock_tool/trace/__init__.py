"""A run's events, and a module for each format that they are written in."""
