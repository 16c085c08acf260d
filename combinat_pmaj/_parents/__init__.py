"""The finite sets of partitions: classes, families and their subsets."""
