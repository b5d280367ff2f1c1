"""A scenario's briefing and workbook, which gather the other features' results."""
