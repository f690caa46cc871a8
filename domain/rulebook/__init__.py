"""An edition's parameters, each with its rule."""
