"""Draws the tutorial's plots from its own examples.

After `cargo xtask pytest`, from the root of the repository:

    target/test-venv/bin/python crates/waring-python/tutorial_plots.py docs/plots
"""

import doctest
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"

# Text stays text, and the same plot gives the same file.
STYLE: dict[Any, Any] = {"svg.fonttype": "none", "svg.hashsalt": "waring"}


def run_examples() -> dict[str, Any]:
    """The variables that the tutorial ends with."""
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", TUTORIAL.read_text(), re.DOTALL))
    variables: dict[str, Any] = {}
    for example in doctest.DocTestParser().get_examples(session):
        exec(example.source, variables)  # noqa: S102
    return variables


def mixture(data: dict[str, Any]) -> Figure:
    forms = data["forms"]
    fitted = np.einsum("r,ri,rj,rk->ijk", data["weights"], forms, forms, forms)
    distinct = tuple(np.array([i for i in np.ndindex(fitted.shape) if sorted(i) == list(i)]).T)

    figure = Figure(figsize=(7, 3.4), layout="constrained")
    grid = figure.add_gridspec(1, 2)
    entries = figure.add_subfigure(grid[0]).subplots()
    entries.axline((0.001, 0.001), (0.01, 0.01), linewidth=1)
    entries.loglog(fitted[distinct], data["tensor"][distinct], "k.", markersize=3)
    entries.set(xlabel="entry of the fit", ylabel="entry of the data")

    rows = figure.add_subfigure(grid[1]).subplots(len(forms), sharex=True, sharey=True)
    words = np.arange(forms.shape[1])
    for k, axes in enumerate(rows):
        axes.bar(words, data["found_topics"][k], label="found")
        axes.plot(words, data["topics"][k], "k.", label="true")
        axes.set_ylabel(f"share {data['found_shares'][k]:.2f}")
    rows[0].legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    rows[-1].set(xlabel="word", xticks=words)
    return figure


def main(folder: Path) -> None:
    data = run_examples()
    (folder / "exponentials.svg").write_text(data["ringing"].to_svg(), encoding="utf-8")
    with rc_context(STYLE):
        mixture(data).savefig(folder / "mixture.svg", metadata={"Date": None})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
