"""What all checks are built from: arrays, results, calculation sheets, force diagrams and open points."""
