"""`window`: the lowest, best and highest usable frequency of a link."""

from absorpcli.engine.link import SEARCHED_MHZ, whole_day, window

__all__ = ["SEARCHED_MHZ", "whole_day", "window"]
