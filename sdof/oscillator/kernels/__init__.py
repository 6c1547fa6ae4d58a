"""The compiled loops below the oscillator functions. They work on plain arrays, and import nothing from above."""
