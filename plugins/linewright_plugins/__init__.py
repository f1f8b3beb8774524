"""The built-in plugins. They arrive by entry point and use only the public API."""
