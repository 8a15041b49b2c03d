"""Compiling and linking a user's own code, ordinary or checked."""
