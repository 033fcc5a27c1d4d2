"""The tabs, in order. One that only shows views needs no module of its own."""

from fintui.tui.tab import Tab
from fintui.tui.tabs import lab, mesh

TABS = [Tab("profile"), Tab("nodes"), Tab("equations"), mesh.TAB, lab.TAB]
