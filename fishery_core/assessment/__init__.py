"""From records to a posterior, with its checks. It gives no advice."""
