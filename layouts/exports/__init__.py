"""What leaves the browser: the briefing and the workbook."""
