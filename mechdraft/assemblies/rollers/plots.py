"""The flower and the edge strain, for the report."""

from collections.abc import Mapping

from mechdraft.assemblies.rollers.forming import Forming
from mechdraft.parts.rollers.strip import outline
from mechdraft.sizing.plots import Graph, Plot, Trace
from mechdraft.text.messages import Message


def forming_plot(forming: Forming, strains: Mapping[int, float]) -> Plot:
    """`strains` are by station."""
    outlines = (outline(section) for section in (forming.flat, *forming.stations))
    flower = [Trace([point for segment in one for point in segment.points()]) for one in outlines]
    yielding = 100 * forming.yield_strain
    edge = (
        Trace(
            [(number, 100 * strain) for number, strain in strains.items()],
            Message("Straight-edge estimate"),
            marked=True,
        ),
        Trace([(0, yielding), (len(strains) + 1, yielding)], Message("Yield"), limit=True),
    )
    graphs = Graph("mm", "mm", flower, to_scale=True), Graph(Message("Station"), Message("Edge strain, %"), edge)
    return Plot(Message("Flower and edge strain"), graphs)
