"""What is said of a scenario: its judgement, the briefing's contents, lessons' values and published claims."""
