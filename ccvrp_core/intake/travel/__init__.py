"""The files about travel: tables of minutes, and closures."""
