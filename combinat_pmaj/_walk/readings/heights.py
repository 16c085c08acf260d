"""The plain reading: an opening chooses its slot, and nothing looks at it."""

from .base import PATH_FIELDS, Breadth, BySlots, Move


class Heights(BySlots):
    """The reading that knows only the path. All the slots of an opening are one move."""

    knows = PATH_FIELDS
    remembers = "the height"
    blank = None

    def closings(self, outline: None, height: int) -> list[Move]:
        return [Move(0, None)]

    def openings(self, outline: None, height: int) -> list[Move]:
        return [Move(0, None, count=height + 1)]

    def breadth(self, height: int) -> Breadth:
        return Breadth(outlines=1, closings=1, openings=1)
