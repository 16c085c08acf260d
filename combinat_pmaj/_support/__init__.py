"""Small helpers that every floor uses: checks of input, limits and estimates, and pickles."""
