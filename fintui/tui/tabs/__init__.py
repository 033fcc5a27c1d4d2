"""The tabs, in order. One that only shows views needs no module of its own."""

from fintui.tui.tab import Tab

TABS = [Tab("profile"), Tab("nodes")]
