"""The RUSSELL language."""
