"""The frozen values of a run: its request, its result, and the draft or revision that holds both."""
