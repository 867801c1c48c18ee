"""Widgets that let the reader move the weights, the values and the methods' options."""
