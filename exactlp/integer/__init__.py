"""Branch and cut, in which floats only propose and every step is written into a proof."""
