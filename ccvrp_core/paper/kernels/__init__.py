"""The compiled parts of the paper's algorithms, one file for each of its sections."""
