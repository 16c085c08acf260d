"""The families and the classes: sets of paths, with no level imposed."""
