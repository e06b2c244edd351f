"""Everything that makes pixels on the CPU."""
