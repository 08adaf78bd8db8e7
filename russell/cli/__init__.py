"""The `russell` command: one module for each subcommand."""
