"""The colours and sizes that all renderers share. Lengths are in the units of a picture."""

# Two greys, and five colours of Okabe and Ito (2002), which stay distinct under colour blindness.
COLOURS = {
    "ink": "222222",
    "faint": "999999",
    "red": "D55E00",
    "blue": "0072B2",
    "green": "009E73",
    "amber": "E69F00",
    "purple": "CC79A7",
}
FLATTENING = 0.6  # every arc is a half circle squeezed alike, so two meet only if they cross
FONT = 0.42  # the size of text
DOT = 0.08  # the radius of a point
LINE = 0.035  # the width of a thin line; a coloured one is twice as wide
TINT = 0.25  # the opacity of a band
ROW = 0.5  # the distance between rows of text
