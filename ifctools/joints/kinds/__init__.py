"""One recogniser for each kind of joint."""
