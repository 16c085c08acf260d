"""The transfer matrices of a problem. ``walk.py`` finds them, and ``layers.py`` holds them."""
