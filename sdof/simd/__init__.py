"""The vector type that all compiled kernels share."""
