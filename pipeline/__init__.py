"""Reading input, running the stages and the command line."""
