"""From records to a stock's status: the simple fit, its advice, and the calibration of any model."""
