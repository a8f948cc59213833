"""Relief Router."""
