"""Known defects of tpegcheck: faults whose first finding in a whole run names the wrong clause.

Each has the clause that is wrongly named. The right ones are in faults.py, and are never changed to
match a report. The tests fail on an entry that no longer holds.
"""

MISBLAMED = {
    "crc-byte-counter": "18234-2 7.5.2",
    "gst1-bits-without-gap": "18234-3 8.2.1",
    "pti-cancel-needs-selector": "18234-5 7.4.1",
    "scid-taken-for-aid": "18234-2 7.2.4",
    "sni-text-in-latin-1": "18234-2 A.2",
    "string-length-trusted": "18234-2 6.3.3.1",
    "toolkit-ids-leak": "18234-2 6.3.3",
    "writes-children-as-attributes": "18234-2 7.2.4",
    "writes-count-before-priority": "18234-2 7.2.4",
    "writes-length-with-frame-type": "18234-2 7.2.4",
    "writes-sni-in-latin-1": "18234-2 A.2",
    "writes-sni-length-with-header": "18234-2 7.2.4",
    "writes-zero-as-absent": "21219-3 4.5.9",
}
