"""Set partitions, lattice paths and the Foata trace, and how they are read."""
