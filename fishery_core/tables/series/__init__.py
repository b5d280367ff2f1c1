"""From each table's values by year to one catch, one effort and the indices."""
