"""Runs the drivers, judges their answers and writes the report. Start it with bench/run.sh."""
