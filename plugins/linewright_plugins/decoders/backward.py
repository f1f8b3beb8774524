from linewright_plugins.decoders.station import StationDecoder


class BackwardDecoder(StationDecoder):
    """`station` on the reversed precedence graph: it fills the line from its end, and the plan is mirrored back.

    Rules see the reversed line, so followers are predecessors, and `merge_last` acts on the first mated station.
    """

    name = "backward"
    reference = "Textbook form; see Scholl and Voß (1997), Journal of Heuristics 2"
    backward = True
