# truth: leak
# finding: ^(outside|held) .*TITLES
# modules: lxml.etree
"""A scraper keeps one element of each page, and the element keeps the page's native tree."""

import importlib

from _pace import ticks

etree = importlib.import_module("lxml.etree")
PAGE = "<page><title>News</title>" + "<item rank='1'>text</item>" * 800 + "</page>"
TITLES = []

for tick in ticks():
    if tick % 5 == 0:
        TITLES.append(etree.fromstring(PAGE).find("title"))
