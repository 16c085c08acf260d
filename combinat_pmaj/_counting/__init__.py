"""Statistics, the shared walk, enumeration and distributions."""
