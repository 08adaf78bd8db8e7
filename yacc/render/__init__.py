"""Results as terminal text, JSON, Graphviz and HTML. Nothing here analyses anything."""
