"""What a walk is asked. This part loads with the package, and the others on first use."""
