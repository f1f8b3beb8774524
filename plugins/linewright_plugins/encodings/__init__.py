"""Ways to hold an order of tasks."""

import linewright as lw
from linewright_plugins.encodings.permutation import Permutation
from linewright_plugins.encodings.random_keys import RandomKeys


@lw.hookimpl
def linewright_encodings() -> list[type[lw.Encoding]]:
    return [RandomKeys, Permutation]
