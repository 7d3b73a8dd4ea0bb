"""What ships with the product: invented demo shifts, blank files and the thesis's figures."""

from data.examples import Demo, blank_files, demos
from data.thesis import PUBLISHED_CREDIT, PublishedCase, PublishedResult, published, published_case

__all__ = [
    "PUBLISHED_CREDIT",
    "Demo",
    "PublishedCase",
    "PublishedResult",
    "blank_files",
    "demos",
    "published",
    "published_case",
]
