"""DGWO-F2OPT and its comparisons, from Huang, Qi, Cai, Luo and Huang, Biomimetics 9(6), 331 (2024).

Section and equation numbers are the paper's. docs/paper.md lists the readings chosen where the paper is silent.
"""
