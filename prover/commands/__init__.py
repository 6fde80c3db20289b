"""One module for each command. Each has `run(arguments, backends, console)`, which gives the exit status."""
