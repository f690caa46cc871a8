"""The reverse drill, for people."""

from enquiries.reverse_drill import LARGEST_FACTOR, Exhaustion
from infra.cli.tables.layout import Cell, show_table
from infra.cli.tables.state import layer_name


def show_layers(layers: dict[str, Exhaustion], most_defaulters: int | None) -> None:
    never: list[Cell] = [f"over {LARGEST_FACTOR // 100:,}", None, None, None]
    factors = [
        [
            layer_name(layer),
            f"{x.factor}",
            " + ".join(x.defaulters),
            f"{x.day} {x.scenario}",
            x.loss,
        ]
        if x.defaulters
        else [layer_name(layer), *never]
        for layer, x in layers.items()
    ]
    headings = ["Layer", "Factor", "Defaulters", "Scenario", "Loss"]
    show_table("The multiple of the stress losses that exhausts each layer", headings, factors)
    counts: list[list[Cell]] = [
        [layer_name(layer), f"{y.count}", " + ".join(y.defaulters), f"{y.day} {y.scenario}", y.loss]
        if (y := x.fewest)
        else [
            layer_name(layer),
            f"over {most_defaulters}" if most_defaulters else "none does",
            None,
            None,
            None,
        ]
        for layer, x in layers.items()
    ]
    headings[1] = "Number"
    show_table("The fewest Defaulters that exhaust it as the losses stand", headings, counts)
