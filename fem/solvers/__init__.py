"""The solvers. `fem.solvers.listed` says what each must do, and lists them."""
