"""Slips of unit in a case or study file: each number has a range, and some have a relation to their neighbours.

This is the files' own guard. The classes that a Python program builds take whatever can be computed.
"""
