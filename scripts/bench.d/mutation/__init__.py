"""The parts of the section `mutants`."""
