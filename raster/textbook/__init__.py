"""The algorithms as a textbook writes them: plain loops that yield a record of each step.

They share no code with the vectorised rasterizer, which is tested against them, and they are what
`rasterlab trace` and the Steps view show. Where a tie decides a pixel they count in integers or fractions.
"""
