"""The tabs, in order. One that only shows views needs no module of its own."""

from fintui.tui.tab import Tab
from fintui.tui.tabs import lab, lesson, mesh, nodes, profile, sweep

TABS = [profile.TAB, nodes.TAB, Tab("equations"), mesh.TAB, sweep.TAB, lab.TAB, Tab("field"), lesson.TAB]
