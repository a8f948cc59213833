"""The subcommands of `ccvrp`."""
