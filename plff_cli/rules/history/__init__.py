"""A year's half-hourly load, built from past demand, a peak and an energy.

The papers take the forecast as given, so every step here is a decision of plff and no rule of either Code:

1. `screening` finds the days, and so the years, that can be used.
2. `pairing` gives each day of the new year a real day of each base year.
3. `shaping` scales each base year to the two figures, and takes each week whole from one of them.

`backcast` tests those steps on the history itself.
"""
