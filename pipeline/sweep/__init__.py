"""Many variants of one spec: their values, the processes that run them, and what is kept of each."""
