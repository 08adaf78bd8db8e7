"""What can be said about a grammar besides its conflicts: faults, sets and classes."""
