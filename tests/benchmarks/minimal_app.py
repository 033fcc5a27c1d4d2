"""The yardstick for the app: stock Textual with ten fields, one banded solve and one plotext chart."""

import numpy as np
import plotext
from rich.text import Text
from scipy.linalg import solve_banded
from textual.app import App
from textual.containers import Horizontal, Vertical
from textual.widgets import Footer, Input, Static

FIELDS = {
    "length": 150,
    "diameter": 25,
    "k": 238,
    "h": 15,
    "base": 260,
    "fluid": 16,
    "cells": 20,
    "a": 0,
    "b": 0,
    "c": 0,
}


def picture(size, length, diameter, k, h, base, fluid, cells, **_):
    length, diameter, cells = length / 1000, diameter / 1000, int(cells)
    m, width = np.sqrt(4 * h / (k * diameter)), length / cells
    bands, right = np.full((3, cells), -1.0), np.zeros(cells)
    bands[1] = 2 + (m * width) ** 2
    bands[1, 0], bands[1, -1], right[0] = bands[1, 0] + 1, bands[1, -1] - 1, 2 * (base - fluid)
    x = np.linspace(0, length, 100)
    curves = {
        ("hd", "red"): (x, fluid + (base - fluid) * np.cosh(m * (length - x)) / np.cosh(m * length)),
        ("o", "blue"): (np.arange(0.5, cells) * width, fluid + solve_banded((1, 1), bands, right)),
    }
    plotext.terminal.limit(False, False)
    plotext.figure.clear()
    plotext.figure.theme("colorless")
    plotext.figure.plot_size(size.width - 26, size.height - 2)
    for (symbol, colour), (xs, ys) in curves.items():
        signal = plotext.figure.signal(xs.tolist(), ys.tolist(), marker=plotext.marker(symbol, plotext.pixel(colour)))
        plotext.figure.draw(signal.lines(symbol == "hd"))
    loss = (base - fluid) * np.pi * diameter * h / m * np.tanh(m * length)
    return Text.from_ansi(f"{plotext.figure.build().string().rstrip()}\nHeat loss {loss:.5g} W")


class Minimal(App):
    CSS = "Vertical { width: 26 } Static { height: 1fr }"

    def compose(self):
        fields = [Input(str(value), id=name, compact=True) for name, value in FIELDS.items()]
        for field in fields:
            field.cursor_blink = False
        self.output, self.drawn = Static(), None
        yield Horizontal(Vertical(*fields), self.output)
        yield Footer()

    def on_input_changed(self):
        values = {field.id: float(field.value or 1) for field in self.query(Input)}
        if values != self.drawn:
            self.drawn = values
            self.output.update(picture(self.size, **values), layout=False)


if __name__ == "__main__":
    Minimal().run()
