#!/usr/bin/env bash
# The findings for each planted fault, and for pairs of them (about 45 minutes)
# TPEG_FINDINGS_COMMANDS=N tries only N faults through --exec, which takes most of that time.
exec /usr/bin/python3 "$TPEG_SOURCE_DIR/harness/tests/support/count_findings.py"
