"""Sources that several components cite."""

WU_TANG_ZHANG = (
    "Y. Wu, Q. Tang and L. Zhang, A hybrid gravitational search algorithm for two-sided assembly line balancing "
    "problem with zoning constraints"
)
