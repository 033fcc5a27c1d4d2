"""The tabs, in order. One that only shows views needs no module of its own."""

from fintui.tui.tab import Tab
from fintui.tui.tabs import lab, mesh, profile, sweep

TABS = [profile.TAB, Tab("nodes"), Tab("equations"), mesh.TAB, sweep.TAB, lab.TAB, Tab("field")]
