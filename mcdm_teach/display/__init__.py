"""Worked numbers, pictures and widgets."""
