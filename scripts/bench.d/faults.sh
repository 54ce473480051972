#!/usr/bin/env bash
# The planted faults that an adapter and --exec catch, and the false alarms (about ten minutes)
exec /usr/bin/python3 "$TPEG_SOURCE_DIR/harness/tests/support/count_caught.py"
