"""The lessons, a TOML file each. `python -m layouts.lessons` checks them."""
