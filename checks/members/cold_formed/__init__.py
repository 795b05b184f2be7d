"""Cold-formed C, U, Z and sigma members to EN 1993-1-3, with and without sheeting."""
