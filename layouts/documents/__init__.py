"""What any briefing or workbook is made of."""
