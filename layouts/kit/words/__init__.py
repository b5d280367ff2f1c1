"""Words that several features say."""
