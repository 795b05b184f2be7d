"""Standard details for the member ends that have none, as the values of ordinary [[joints]] rules."""
