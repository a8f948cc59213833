"""Reading and writing the data folder and saved files: runs, operations, and map and places files. It has no rules."""
