"""The one place where a model is built in OpenSees.

An exported script is these modules' source, that of `fem.materials` and a model's tables. So they import nothing but
the standard library and each other, by `from ... import name`, and no two of them define the same name.
"""
