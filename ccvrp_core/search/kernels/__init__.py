"""The compiled part of the default engine. Nothing here allocates memory or holds the GIL."""
