"""Plans in the levers that an office has: boats, closed months, and following the advice. See docs/plans.md."""
