"""Reference points, policies and their risk. All of it works from the fleets of any model."""
